import type { Stats } from "node:fs";
import type { Mh } from "../../profile/mh.ts";
import type { Change } from "../../store/change.ts";
import { folderPath } from "../../store/folders/names.ts";
import { addMessages } from "../../store/messages/add.ts";
import { setUnseen } from "../../store/sequences/selection.ts";
import { Staging } from "../../store/staging.ts";
import { below } from "../../system/files.ts";
import { Progress } from "../../system/terminal/progress.ts";

/** Up to this many messages arrive all together or not at all. It bounds the size of a plan. */
const BATCH_SIZE = 20_000;

/** New mail on its way into a folder. */
export class Arrivals {
  /** Of the messages that are safely in the folder. */
  readonly numbers: number[] = [];
  /** Whether a message had to be left where it was. */
  isIncomplete = false;
  /** What is to be stored along with them, if they stay in the drop as well. */
  ledger: { saveWith(change: Change): void } | undefined;
  private readonly staging = new Staging();
  private readonly paths: string[] = [];
  private readonly directory: string;
  private readonly mode: number;
  private progress: Progress | undefined;

  constructor(
    private readonly mh: Mh,
    readonly folder: string,
    /** Whether the first of them becomes the current message. */
    readonly changesCur: boolean,
  ) {
    this.directory = folderPath(mh, folder);
    this.mode = mh.profile.messageMode;
  }

  /** Starts to show progress towards `total`, in whatever unit the drop can count. */
  expect(total: number): Progress {
    return (this.progress = new Progress(this.mh, { total }));
  }

  add(content: Iterable<Uint8Array>, times?: Stats): void {
    if (this.paths.length === BATCH_SIZE) this.commit();
    this.paths.push(this.staging.write(this.directory, content, this.mode, times));
  }

  warn(reason: string): void {
    this.mh.warn(`${reason}, continuing...`);
  }

  /** Reports a message that cannot be had, so that the others can go on. */
  skip(reason: string): void {
    this.warn(reason);
    this.isIncomplete = true;
  }

  /** Numbers all that has been added. When this returns, it is on the disk. */
  commit(): void {
    const { mh, staging, numbers } = this;
    const paths = this.paths.splice(0);
    if (paths.length === 0) return;
    const batch = addMessages(mh, this.folder, { staging, paths }, (added, change) => {
      if (this.changesCur && numbers.length === 0)
        added.folder.sequences.cur = added.messages.first;
      setUnseen(mh, added);
      this.ledger?.saveWith(change);
    });
    for (const number of batch) numbers.push(number);
  }

  pathOf(number: number): string {
    return below(this.directory, String(number));
  }

  /** Removes whatever was not committed. */
  discard(): void {
    this.progress?.clear();
    this.staging.discard();
  }
}

/** A place where new mail waits. */
export interface Drop {
  /** The switches that name a server, for an audit file. */
  readonly origin?: string;
  /** What inc says last, if the mail stays here as well. */
  readonly remark?: string;
  /** Adds its messages to `arrivals`, and gives up its own only after committing them. */
  deliver(arrivals: Arrivals): void | Promise<void>;
  close?(): void;
}

export interface DropOptions {
  /** Whether to remove the mail that has been taken. */
  truncate: boolean;
  /** Where it goes. */
  folder: string;
  mboxrd?: boolean;
}

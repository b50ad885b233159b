import type { Mh } from "../../profile/mh.ts";
import { ensureDestination } from "../../store/folders/create.ts";
import { folderPath } from "../../store/folders/names.ts";
import { readFolder } from "../../store/folders/open.ts";
import { claimNumbers } from "../../store/messages/add.ts";
import { linkingOrCopying } from "../../store/messages/refile.ts";
import { MessageSet } from "../../store/sequences/message-set.ts";
import { pathsOf } from "../../store/sequences/selection.ts";
import { Staging, type Times } from "../../store/staging.ts";
import { fail } from "../../system/errors.ts";
import { withProgress } from "../../system/terminal/progress.ts";
import { type Flags, flagSequences } from "./flags.ts";
import type { Outcome } from "./outcome.ts";
import { Tally } from "./tally.ts";

/** What is stored at a time, and so what an interruption can cost. */
const BATCH_SIZE = 5000;

interface Letter {
  identity: () => string;
  content: Iterable<Uint8Array>;
  flags: Flags;
  times: Times | undefined;
}

/** Puts messages in the folders that lack them. One that goes into several is one file. */
export class Filing {
  private readonly tallies = new Map<string, Tally>();
  private readonly staging = new Staging();
  private readonly waiting = new Map<string, { path: string; flags: Flags }[]>();
  private staged = 0;

  constructor(
    private readonly mh: Mh,
    private readonly outcome: Outcome,
  ) {}

  add(folders: readonly string[], { identity, content, flags, times }: Letter): void {
    const lacking = folders.filter((name) => !this.open(name).take(identity));
    const [first] = lacking;
    this.outcome.present += folders.length - lacking.length;
    if (first === undefined) return;
    const { mh, staging, waiting } = this;
    const entry = {
      path: staging.write(folderPath(mh, first), content, mh.profile.messageMode, times),
      flags,
    };
    for (const name of lacking) if (!waiting.get(name)?.push(entry)) waiting.set(name, [entry]);
    this.staged++;
  }

  /** Makes the folder if need be. */
  open(name: string): Tally {
    const { mh, tallies } = this;
    let tally = tallies.get(name);
    if (tally) return tally;
    ensureDestination(mh, name, true);
    const folder = readFolder(mh, name);
    if (folder.isReadOnly) fail(`folder ${name} is read-only`);
    const paths = pathsOf({ folder, messages: folder.messages });
    tallies.set(name, (tally = new Tally(withProgress(mh, paths), mh.warn)));
    return tally;
  }

  get isFull(): boolean {
    return this.staged >= BATCH_SIZE;
  }

  commit(): void {
    const { mh, staging, waiting, outcome } = this;
    if (this.staged === 0) return;
    staging.sync();
    linkingOrCopying(mh, (change, file) => {
      for (const [name, entries] of waiting) {
        const folder = change.open(name);
        change.share(folder);
        const numbers = claimNumbers(folder, entries.length);
        entries.forEach(({ path }, index) => file(path, folder, numbers[index] ?? 0));
        for (const { name: sequence, flag, value } of flagSequences(mh)) {
          const members = numbers.filter(
            (_, index) => Boolean(entries[index]?.flags[flag]) === value,
          );
          if (members.length > 0) folder.sequences.add(sequence, MessageSet.of(members));
        }
      }
    });
    for (const [name, { length }] of waiting) outcome.count(name, length);
    this.discard();
  }

  /** Removes the staged files, whether or not they have become messages. */
  discard(): void {
    this.staging.discard();
    this.waiting.clear();
    this.staged = 0;
  }
}

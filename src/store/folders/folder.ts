import { constants } from "node:fs";
import { folderHabits } from "../../profile/habits/folders.ts";
import { type Mh, warnOnce } from "../../profile/mh.ts";
import { attempt, fail } from "../../system/errors.ts";
import { allows, below, stat } from "../../system/files.ts";
import { listFolder } from "../cache/listings.ts";
import type { MessageSet } from "../sequences/message-set.ts";
import { aliasesOf, privateSequences } from "../sequences/private-sequences.ts";
import {
  sequenceFileName,
  sequenceFilePath,
  type SequenceFiles,
} from "../sequences/sequence-file.ts";
import { parseSequences } from "../sequences/sequence-text.ts";
import { Sequences } from "../sequences/sequences.ts";
import type { Listing } from "./directory.ts";
import { folderPath } from "./names.ts";

/** A folder as it was at one moment. Get one from `readFolder`, or from a Change to alter it. */
export class Folder {
  readonly path: string;
  readonly listing: Listing;
  readonly isReadOnly: boolean;
  sequences: Sequences;
  /** The text from which the sequences were read. */
  readonly stored: { public: string; private: string };
  /** Whether the sequence file has lines that cannot be read. */
  isDamaged = false;
  /** Within a Change, the messages as they will be after it. */
  messages: MessageSet;
  private knownDevice: number | undefined;

  constructor(
    mh: Mh,
    readonly name: string,
    files: SequenceFiles,
    intent: "read" | "write",
  ) {
    this.path = folderPath(mh, name);
    this.isReadOnly = !allows(this.path, constants.W_OK);
    const file = sequenceFilePath(mh, this.path);
    const hasWritableFile = file !== undefined && !this.isReadOnly;
    const { entries } = mh.context;
    const aliases = intent === "write" ? aliasesOf(entries, this.path) : [];

    // Listing under the lock keeps the numbers and the marks in step.
    this.stored = {
      public: file ? files.read(file, hasWritableFile ? intent : "read") : "",
      private: privateSequences(entries, this.path, aliases),
    };
    const listing = attempt(`unable to change directory to ${this.path}`, () =>
      listFolder(mh, this.path),
    );
    this.listing = { ...listing, hasOthers: listing.hasOthers || hasHiddenOthers(mh, listing) };
    this.messages = this.listing.messages;

    const onBadLine = (line: number): void => {
      this.isDamaged = true;
      warnOnce(mh, `${file ?? ""}, line ${line}: expected "name: messages", ignored`);
    };
    const stored = {
      public: parseSequences(this.stored.public, onBadLine),
      private: parseSequences(this.stored.private),
    };
    this.sequences = new Sequences(mh.dialect, this.messages, stored, !hasWritableFile);
    if (this.messages.isEmpty) this.sequences.forgetCur();
  }

  /** Within a Change, puts these in the place of all the folder's sequences. */
  replaceSequences(mh: Mh, texts: { public: string; private: string }): void {
    const parsed = { public: parseSequences(texts.public), private: parseSequences(texts.private) };
    this.sequences = new Sequences(mh.dialect, this.messages, parsed, this.sequences.areAllPrivate);
    this.sequences.isEdited = true;
  }

  /** The file system that it is on. */
  get device(): number | undefined {
    return (this.knownDevice ??= stat(this.path)?.dev);
  }

  pathOf(number: number): string {
    return below(this.path, String(number));
  }

  /** The first number above `number` that a subfolder does not have. By default, `mhpath new`. */
  numberAfter(number = this.messages.last): number {
    let next = number + 1;
    while (this.listing.subfolders.includes(String(next))) next++;
    return Number.isSafeInteger(next) ? next : fail(`no message numbers are left in ${this.name}`);
  }
}

function hasHiddenOthers(mh: Mh, { hidden }: Listing): boolean {
  const file = sequenceFileName(mh) ?? "";
  const { countsAsOther } = folderHabits(mh.dialect);
  return hidden.some((name) => name !== file && name !== `${file}.lock` && countsAsOther(name));
}

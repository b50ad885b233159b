/** The marks that both sides share, as bits: IMAP's flags on one side, sequences on the other. */
import type { Account } from "../account/account.ts";
import type { Mh } from "../profile/mh.ts";
import type { Folder } from "../store/folders/folder.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { unseenSequences } from "../store/sequences/selection.ts";
import type { SequenceMap } from "../store/sequences/sequence-text.ts";
import { checkSequenceName } from "../store/sequences/sequences.ts";
import { fail } from "../system/errors.ts";

export const SEEN = 1;
export const DELETED = 8;
/** In the order of their bits. */
const SYSTEM_FLAGS = ["\\Seen", "\\Flagged", "\\Answered", "\\Deleted"];
const MOST_KEYWORDS = 26;

interface SharedMark {
  bit: number;
  flag: string;
  /** Those of \Seen hold the messages that lack it. */
  sequences: string[];
}

export class Marks {
  /** The bits that have a sequence. */
  readonly shared: number;
  readonly all: SharedMark[];

  /** A keyword's bit follows from its place in `keywords`, to which the account's are added. */
  constructor(mh: Mh, account: Account, keywords: string[]) {
    const own = [unseenSequences(mh), ["flagged"], ["replied"], []];
    const wanted = account.keywords.filter((name) => !own.flat().includes(name));
    for (const name of wanted) checkSequenceName(mh.dialect, name);
    keywords.push(...new Set(wanted.filter((name) => !keywords.includes(name))));
    if (keywords.length > MOST_KEYWORDS) fail(`there are more than ${MOST_KEYWORDS} -keywords`);
    this.all = [...SYSTEM_FLAGS, ...keywords].map((flag, index) => {
      const sequences = own[index] ?? (wanted.includes(flag) ? [flag] : []);
      return { bit: 1 << index, flag, sequences };
    });
    this.shared = this.bits(({ sequences }) => sequences.length > 0);
  }

  ofFlags(flags: readonly string[]): number {
    const lower = flags.map((flag) => flag.toLowerCase());
    return this.bits(({ flag }) => lower.includes(flag.toLowerCase())) & (this.shared | DELETED);
  }

  /** What a mailbox will keep, by its PERMANENTFLAGS. */
  keptBy(flags: readonly string[]): number {
    const keywords = flags.includes("\\*") ? -1 << SYSTEM_FLAGS.length : 0;
    return (this.ofFlags(flags) | keywords) & this.shared;
  }

  flagsOf(bits: number): string[] {
    return this.all.filter(({ bit }) => bits & bit).map(({ flag }) => flag);
  }

  ofMessage(sequences: Pick<SequenceMap, "get">, number: number): number {
    const members = this.bits(({ sequences: [name = ""] }) => sequences.get(name)?.has(number));
    return (members ^ SEEN) & this.shared;
  }

  /** Within a change, edits just the marks that differ, and so keeps what the user did meanwhile. */
  apply({ sequences }: Folder, changes: readonly MarkChange[]): void {
    for (const { bit, sequences: names } of this.all) {
      const turned = (isOn: boolean): MessageSet =>
        MessageSet.of(
          changes
            .filter(({ from, to }) => (from ^ to) & bit && Boolean((to ^ SEEN) & bit) === isOn)
            .map(({ number }) => number),
        );
      const [added, removed] = [turned(true), turned(false)];
      for (const name of names) {
        if (!added.isEmpty) sequences.add(name, added);
        sequences.remove(name, removed);
      }
    }
  }

  private bits(has: (mark: SharedMark) => unknown): number {
    return this.all.reduce((bits, mark) => (has(mark) ? bits | mark.bit : bits), 0);
  }
}

/** A message in no sequence has the marks SEEN. */
export interface MarkChange {
  number: number;
  from: number;
  to: number;
}

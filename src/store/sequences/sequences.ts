import type { Dialect } from "../../profile/dialect.ts";
import { sequenceHabits } from "../../profile/habits/sequences.ts";
import { fail } from "../../system/errors.ts";
import { MessageSet } from "./message-set.ts";
import { isOfAlias } from "./private-sequences.ts";
import { formatSequences, type SequenceMap } from "./sequence-text.ts";

/** The sequences of one folder, cur first. Edits are stored only if made within a Change. */
export class Sequences {
  isEdited = false;
  readonly curName: string;
  /** Whether the stored text marks a number that no message has, for a new one to inherit. */
  readonly hasStaleMarks: boolean;
  private readonly members = new Map<string, MessageSet>();
  private readonly privateNames = new Set<string>();

  constructor(
    dialect: Dialect,
    messages: MessageSet,
    stored: { public: SequenceMap; private: SequenceMap },
    /** Whether the folder has no place for public sequences. */
    readonly areAllPrivate: boolean,
  ) {
    this.curName = dialect.reservedNames.cur;
    this.members.set(this.curName, MessageSet.EMPTY);
    const all = [...stored.public, ...stored.private];
    this.hasStaleMarks = all.some(
      ([name, members]) => name !== this.curName && !members.without(messages).isEmpty,
    );

    for (const [name, members] of all) {
      // Only cur may name a message that has gone: `next` counts on from there.
      const isCur = name === this.curName;
      this.members.set(
        name,
        isCur ? members.take(-1) : this.get(name).with(members).within(messages),
      );
    }
    for (const name of stored.private.keys()) this.privateNames.add(name);
  }

  get names(): string[] {
    return [...this.members.keys()].filter((name) => !(this.isPrivate(name) && isOfAlias(name)));
  }

  /** The current message, which may no longer exist; 0 if there is none. */
  get cur(): number {
    return this.get(this.curName).last;
  }

  set cur(number: number) {
    this.set(this.curName, number === 0 ? MessageSet.EMPTY : MessageSet.of([number]));
  }

  /** A folder that is found empty has no current message, whatever its files say. */
  forgetCur(): void {
    this.members.set(this.curName, MessageSet.EMPTY);
  }

  has(name: string): boolean {
    return this.members.has(name);
  }

  get(name: string): MessageSet {
    return this.members.get(name) ?? MessageSet.EMPTY;
  }

  isPrivate(name: string): boolean {
    return this.privateNames.has(name);
  }

  /** A sequence stays public or private unless `isPublic` is given. */
  set(name: string, members: MessageSet, isPublic?: boolean): void {
    if (isPublic === true) this.privateNames.delete(name);
    if (isPublic === false) this.privateNames.add(name);
    this.members.set(name, name === this.curName ? members.take(-1) : members);
    this.isEdited = true;
  }

  /** With `zero`, the sequence is emptied first. Adding to cur moves it. */
  add(name: string, messages: MessageSet, how: { zero?: boolean; isPublic?: boolean } = {}): void {
    const kept = how.zero || name === this.curName ? MessageSet.EMPTY : this.get(name);
    this.set(name, kept.with(messages), how.isPublic);
  }

  remove(name: string, messages: MessageSet): void {
    if (!this.get(name).within(messages).isEmpty) this.set(name, this.get(name).without(messages));
  }

  /** Keeps each mark, and cur, on its message as each key of `numbers` becomes its value. */
  renumber(numbers: ReadonlyMap<number, number>): void {
    for (const [name, members] of this.members) this.set(name, members.renumbered(numbers));
  }

  /** What to store for a folder that has `messages`. */
  format(messages: MessageSet): { public: string; private: string } {
    const all = [...this.members].map(
      ([name, members]) =>
        [name, name === this.curName ? members : members.within(messages)] as const,
    );
    const isPrivate = (name: string): boolean => this.areAllPrivate || this.isPrivate(name);
    return {
      public: formatSequences(all.filter(([name]) => !isPrivate(name))),
      private: formatSequences(all.filter(([name]) => isPrivate(name))),
    };
  }
}

export function checkMayBePublic(
  folder: { name: string; isReadOnly: boolean },
  isPublic: boolean | undefined,
): void {
  if (isPublic && folder.isReadOnly) {
    fail(`folder ${folder.name} is read-only, so -public not allowed`);
  }
}

/** Fails unless the user may give a sequence this name. One that another program made may stay. */
export function checkSequenceName(dialect: Dialect, name: string, existing?: Sequences): void {
  const problem = problemWithName(dialect, name, existing);
  if (problem) fail(problem);
}

export function problemWithName(
  dialect: Dialect,
  name: string,
  existing?: Sequences,
): string | undefined {
  if (existing?.has(name)) return undefined;
  const { wording } = sequenceHabits(dialect);
  const { cur, ...reserved } = dialect.reservedNames;
  if (name === "") return "empty sequence name";
  if (name !== cur && Object.values(reserved).includes(name)) return wording.reserved(name);
  if (!/^[a-z]/i.test(name)) return `${wording.nameStart}: ${name}`;
  return /^[a-z\d]+$/i.test(name) ? undefined : `${wording.nameRest}: ${name}`;
}

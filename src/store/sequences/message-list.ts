/** What the user may type to name messages: `5`, `first-cur`, `last:10`, `todo:next`, `!unseen`. */
import { DIALECTS, type ReservedName } from "../../profile/dialect.ts";
import { sequenceHabits } from "../../profile/habits/sequences.ts";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import type { Folder } from "../folders/folder.ts";
import { MessageSet } from "./message-set.ts";

interface ListOptions {
  /** Whether `new`, and numbers that no message has, are allowed: for naming a file to write. */
  allowsMissing?: boolean;
}

/** The messages that any of `lists` names. Fails on a list that names none. */
export function resolveLists(
  mh: Mh,
  folder: Folder,
  lists: readonly string[],
  options: ListOptions = {},
): MessageSet {
  const { excusesEmptySequence } = sequenceHabits(mh.dialect);
  const selected = lists.map((list, index) =>
    new MessageList(mh, folder, list, options).resolve(excusesEmptySequence && index > 0),
  );
  return MessageSet.union(selected);
}

/** A message as a number or a reserved name gives it. It need not exist. */
interface Point {
  number: number;
  /** Which way `name:n` counts when n has no sign. */
  direction: 1 | -1;
  rest: string;
}

class MessageList {
  constructor(
    private readonly mh: Mh,
    private readonly folder: Folder,
    private readonly text: string,
    private readonly options: ListOptions,
  ) {}

  /** `mayBeEmpty` excuses only a sequence. */
  resolve(mayBeEmpty: boolean): MessageSet {
    const fromSequence = this.sequence(mayBeEmpty);
    if (fromSequence) return fromSequence;

    const reserved = this.reserved(this.text);
    if (reserved === "new" && this.options.allowsMissing) {
      return MessageSet.of([this.folder.numberAfter()]);
    }
    if (reserved === "all") return this.all();

    const start = this.point(this.text);
    const [delimiter, rest] = [start.rest.charAt(0), start.rest.slice(1)];
    if (delimiter === "") return this.single(start.number);
    if (delimiter === "-") return this.range(start.number, this.point(rest));
    if (delimiter === ":" || delimiter === "=") return this.counted(start, delimiter, rest);
    return this.badDelimiter(delimiter);
  }

  /** The other dialect's names work too, unless the folder has a sequence so named. */
  private reserved(word: string): ReservedName | undefined {
    const { dialect } = this.mh;
    for (const { reservedNames } of this.folder.sequences.has(word) ? [dialect] : DIALECTS) {
      const found = Object.entries(reservedNames).find(([, spelling]) => spelling === word);
      if (found) return found[0] as ReservedName;
    }
    return word === "." ? "cur" : undefined;
  }

  private point(text: string): Point {
    const [word = ""] = /^(?:\d+|[a-z]+|\.)/i.exec(text) ?? [];
    const rest = text.slice(word.length);
    if (/^\d/.test(word)) {
      // As in nmh, all numbers past the end are one, so `99-98` is empty and not backwards.
      return { number: Math.min(Number(word), this.folder.messages.last + 1), direction: 1, rest };
    }
    const name = this.reserved(word);
    if (name === undefined || name === "all" || name === "new") return this.bad();
    const direction = name === "last" || name === "prev" ? -1 : 1;
    const number = this.named(name, this.folder.messages);
    const isEnd = name === "first" || name === "last";
    if (number === 0 && (!isEnd || this.options.allowsMissing)) fail(`no ${text} message`);
    return { number, direction, rest };
  }

  /** The member of `messages` that a reserved name picks, or 0. */
  private named(name: Exclude<ReservedName, "all" | "new">, messages: MessageSet): number {
    const { cur } = this.folder.sequences;
    switch (name) {
      case "first":
        return messages.first;
      case "last":
        return messages.last;
      case "cur":
        return cur;
      case "next":
        return messages.between(cur + 1, Infinity).first;
      case "prev":
        return messages.between(1, cur - 1).last;
    }
  }

  private all(): MessageSet {
    const { first, last } = this.mh.dialect.reservedNames;
    const { messages } = this.folder;
    return messages.isEmpty ? fail(`no ${first}-${last} message`) : messages;
  }

  private single(number: number): MessageSet {
    const { messages } = this.folder;
    if (number === 0) fail("no messages match specification");
    if (messages.has(number)) return MessageSet.of([number]);

    if (this.options.allowsMissing) {
      if (/^\d/.test(this.text) && number > messages.last) {
        fail(`message ${this.text} out of range 1-${messages.last}`);
      }
      if (sequenceHabits(this.mh.dialect).namesMissingMessages) return MessageSet.of([number]);
    }
    const { noCur } = sequenceHabits(this.mh.dialect).wording;
    return fail(/^\d/.test(this.text) ? `message ${this.text} doesn't exist` : noCur);
  }

  private range(low: number, { number: high, rest }: Point): MessageSet {
    if (rest !== "") this.badDelimiter(rest.charAt(0));
    if (high < low) this.bad();
    return this.nonEmpty(this.folder.messages.between(low, high));
  }

  /** `name:n` is up to n messages from name, and `name=n` is the nth of them. */
  private counted(start: Point, delimiter: string, text: string): MessageSet {
    if (/^[+-]\D/.test(text)) this.badDelimiter(delimiter);
    const count = this.count(text, start.direction);
    const { messages } = this.folder;
    const side =
      count < 0 ? messages.between(1, start.number) : messages.between(start.number, Infinity);
    const taken = this.nonEmpty(side.take(count));
    return delimiter === ":" ? taken : (nth(taken, count) ?? fail("no such message"));
  }

  private count(text: string, direction: number): number {
    if (!/^[+-]?\d+$/.test(text) || Number(text) === 0) this.bad();
    return /^\d/.test(text) ? direction * Number(text) : Number(text);
  }

  /** Undefined if the text does not start with the name of one of the folder's sequences. */
  private sequence(mayBeEmpty: boolean): MessageSet | undefined {
    const { sequences, messages } = this.folder;
    const [, word = "", delimiter, suffix = ""] =
      /^([^:=]*)(?:([:=])(.*))?$/s.exec(this.text) ?? [];
    const negation = this.mh.profile.get("Sequence-Negation") ?? "";
    const isNegated = negation !== "" && word.startsWith(negation) && !sequences.has(word);
    const name = isNegated ? word.slice(negation.length) : word;
    if (word === sequences.curName || !sequences.has(name)) return undefined;

    const marked = sequences.get(name);
    const members = isNegated ? messages.without(marked) : messages.within(marked);
    const chosen = delimiter ? this.partOf(members, delimiter, suffix) : members;
    if (!chosen.isEmpty || mayBeEmpty) return chosen;
    if (delimiter === "=" || this.isRelative(suffix)) fail(`no ${this.text} message`);
    fail(`sequence ${this.text.slice(word.length - name.length)} ${isNegated ? "full" : "empty"}`);
  }

  private partOf(members: MessageSet, delimiter: string, suffix: string): MessageSet {
    const name = delimiter === ":" ? this.reserved(suffix) : undefined;
    if (name === "cur" || name === "all" || name === "new") return this.bad();
    if (name) {
      const startsAtEnd = name === "prev" && this.folder.sequences.cur === 0;
      const number = this.named(startsAtEnd ? "last" : name, members);
      return members.between(number, number);
    }
    const count = this.count(suffix, 1);
    const taken = members.take(count);
    return delimiter === ":" ? taken : (nth(taken, count) ?? MessageSet.EMPTY);
  }

  private isRelative(word: string): boolean {
    const name = this.reserved(word);
    return name === "next" || name === "prev";
  }

  private nonEmpty(messages: MessageSet): MessageSet {
    return messages.isEmpty ? fail(`no messages in range ${this.text}`) : messages;
  }

  private bad(): never {
    fail(`bad message list ${this.text}`);
  }

  private badDelimiter(character: string): never {
    const code = sequenceHabits(this.mh.dialect).wording.characterCode(character.charCodeAt(0));
    fail(`illegal argument delimiter: \`${character}'${code}`);
  }
}

/** The far end of `taken`, if it has all of the `count` messages that were asked for. */
function nth(taken: MessageSet, count: number): MessageSet | undefined {
  return taken.size === Math.abs(count) ? taken.take(-Math.sign(count)) : undefined;
}

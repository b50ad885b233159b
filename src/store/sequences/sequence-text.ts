/** The format of `.mh_sequences`. Private sequences take the same form in the journal. */
import { type Entry, formatEntries, parseEntries } from "../../profile/entries.ts";
import { MessageSet } from "./message-set.ts";

export type SequenceMap = ReadonlyMap<string, MessageSet>;

export function parseSequences(
  text: string,
  onBadLine: (line: number) => void = () => undefined,
): SequenceMap {
  const sequences = new Map<string, MessageSet>();
  for (const { name, value } of parseEntries(text, onBadLine)) {
    const members = MessageSet.parse(value);
    sequences.set(name, sequences.get(name)?.with(members) ?? members);
  }
  return sequences;
}

/** One unfolded line for each sequence that has members: all that Python's mailbox.MH can read. */
export function formatSequences(sequences: Iterable<readonly [string, MessageSet]>): string {
  const entries: Entry[] = [...sequences]
    .filter(([, members]) => !members.isEmpty)
    .map(([name, members]) => ({ name, value: members.toString() }));
  return formatEntries(entries);
}

export function renumberSequences(text: string, numbers: ReadonlyMap<number, number>): string {
  if (numbers.size === 0) return text;
  return formatSequences(
    Array.from(parseSequences(text), ([name, members]) => [name, members.renumbered(numbers)]),
  );
}

/** `after`, with whatever another program did to turn `before` into `current` done to it too. */
export function mergeSequences(
  texts: { before: string; after: string; current: string },
  curName: string,
): string {
  if (texts.current === texts.before) return texts.after;
  const before = parseSequences(texts.before);
  const after = parseSequences(texts.after);
  const current = parseSequences(texts.current);

  const merge = (name: string): MessageSet => {
    const members = (sequences: SequenceMap): MessageSet => sequences.get(name) ?? MessageSet.EMPTY;
    const added = members(current).without(members(before));
    const removed = members(before).without(members(current));
    if (name === curName && !added.isEmpty) return added;
    return members(after).without(removed).with(added);
  };
  const names = new Set([...after.keys(), ...current.keys()]);
  return formatSequences([...names].map((name) => [name, merge(name)]));
}

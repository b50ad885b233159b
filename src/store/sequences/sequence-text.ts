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

export function mapSequences(
  sequences: SequenceMap,
  convert: (members: MessageSet, name: string) => MessageSet,
): SequenceMap {
  return new Map(Array.from(sequences, ([name, members]) => [name, convert(members, name)]));
}

/** The marks of `a` that `b` lacks. */
export function difference(a: SequenceMap, b: SequenceMap): SequenceMap {
  return mapSequences(a, (members, name) => members.without(b.get(name) ?? MessageSet.EMPTY));
}

/** Adding to cur moves it. */
export function withChanges(
  sequences: SequenceMap,
  { added, removed }: { added: SequenceMap; removed: SequenceMap },
  curName: string,
): SequenceMap {
  const result = new Map(difference(sequences, removed));
  for (const [name, members] of added) {
    const kept = name === curName && !members.isEmpty ? undefined : result.get(name);
    result.set(name, kept?.with(members) ?? members);
  }
  return result;
}

/** `after`, with whatever another program did to turn `before` into `current` done to it too. */
export function mergeSequences(
  texts: { before: string; after: string; current: string },
  curName: string,
): string {
  if (texts.current === texts.before) return texts.after;
  const before = parseSequences(texts.before);
  const current = parseSequences(texts.current);
  const changes = { added: difference(current, before), removed: difference(before, current) };
  return formatSequences(withChanges(parseSequences(texts.after), changes, curName));
}

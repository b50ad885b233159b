/** Where the ledger, the folder and the mailbox of one pair differ. It does no I/O. */
import { groupBy } from "../system/grouping.ts";
import { DELETED } from "./marks.ts";
import type { Difference, Entry, LocalMessage, Pair, RemoteMessage } from "./model.ts";

export interface RemoteListing {
  messages: Map<number, RemoteMessage>;
  /** A message that is not listed has gone if its UID is this or more. Any other is as it was. */
  completeFrom: number;
}

/** It uses up the listing. */
export function compare(
  pair: Pair,
  entries: readonly Entry[],
  files: readonly LocalMessage[],
  { messages, completeFrom }: RemoteListing,
): Difference[] {
  const { owned, others } = matchFiles(entries, files);
  const differences: Difference[] = [];
  entries.forEach((entry, index) => {
    const { uid, flags, id } = entry;
    const file = owned[index];
    const remote =
      messages.get(uid) ?? (uid > 0 && uid < completeFrom ? { uid, flags, id } : undefined);
    messages.delete(uid);
    const isAsItWas = file?.stamp === entry.stamp && file.number === entry.number;
    const agrees = isAsItWas && remote?.flags === flags && file.flags === (flags & ~DELETED);
    if (!agrees) differences.push({ pair, entry, file, remote });
  });
  for (const file of others) differences.push({ pair, file });
  for (const remote of messages.values()) {
    if (!(remote.flags & DELETED)) differences.push({ pair, remote });
  }
  return differences;
}

/** Each entry's file: by its stamp, or else by its identity, with equal messages kept in order. */
function matchFiles(
  entries: readonly Entry[],
  files: readonly LocalMessage[],
): { owned: (LocalMessage | undefined)[]; others: LocalMessage[] } {
  const SHARED = -1;
  const indexes = new Map<string, number>();
  entries.forEach(({ stamp }, index) => indexes.set(stamp, indexes.has(stamp) ? SHARED : index));
  const owned = new Array<LocalMessage | undefined>(entries.length);
  const strangers = files.filter((file) => {
    const index = indexes.get(file.stamp) ?? SHARED;
    if (index === SHARED || owned[index]) return true;
    owned[index] = file;
    return false;
  });

  const lacking = entries
    .flatMap(({ key, number }, index) => (owned[index] ? [] : { key, number, index }))
    .sort((a, b) => b.number - a.number);
  const byKey = groupBy(lacking, ({ key }) => key);
  const others = strangers.filter((file) => {
    const owner = byKey.get(file.key)?.pop();
    if (owner) owned[owner.index] = file;
    return !owner;
  });
  return { owned, others };
}

export type With<Part extends keyof Difference> = Difference & Required<Pick<Difference, Part>>;

export function isNewHere(difference: Difference): difference is With<"file"> {
  const { file, entry } = difference;
  return file !== undefined && (!entry || (entry.uid < 0 && !entry.isTaken));
}

export function isNewThere(difference: Difference): difference is With<"remote"> {
  return !difference.entry && difference.remote !== undefined;
}

export function isGoneHere(difference: Difference): difference is With<"entry" | "remote"> {
  return difference.entry !== undefined && difference.remote !== undefined && !difference.file;
}

/** A client without MOVE copies a message, and may leave the original marked \Deleted. */
export function isGoneThere({ entry, remote }: Difference): boolean {
  return entry !== undefined && (!remote || (remote.flags & DELETED) !== 0);
}

/** The stream of changes: what each operation did to the store, told to whoever listens. */
import { dirname } from "node:path";
import type { Mh } from "../profile/mh.ts";
import type { Stamp } from "./cache/cache-files.ts";
import { indexNotes } from "./cache/index-notes.ts";
import { hooks } from "./hooks.ts";
import { changesSomething, isMessage, type Plan } from "./journal/plan.ts";

export type StoreEvent =
  /** `leaving` is told beforehand, of a message or a folder. `marked` has a folder's path. */
  | { kind: "added" | "rewritten" | "marked" | "leaving"; path: string }
  /** It is `sudden` if undone or replaced, with no `leaving` before it. */
  | { kind: "removed"; path: string; isSudden?: boolean }
  | { kind: "moved" | "renumbered"; from: string; path: string }
  /** A folder's directory, as it was just before the change and just after. */
  | { kind: "stamped"; path: string; before: Stamp; after: Stamp };

export interface Listener {
  /** Events are worked out only if someone listens. */
  isListening(mh: Mh): boolean;
  /** Called with no lock held, so it may run MH commands. */
  hear(mh: Mh, events: readonly StoreEvent[]): void;
}

const LISTENERS: readonly Listener[] = [indexNotes, hooks];

const postponed = new WeakMap<Mh, (() => StoreEvent[])[]>();

export function announce(mh: Mh, describe: () => StoreEvent[]): void {
  const listeners = LISTENERS.filter((listener) => listener.isListening(mh));
  if (listeners.length === 0 || postponed.get(mh)?.push(describe)) return;
  const events = describe();
  for (const listener of listeners) listener.hear(mh, events);
}

/** Tells of the changes that `work` makes only once it has ended, and has let go of its locks. */
export async function announcingAfter<T>(mh: Mh, work: () => Promise<T>): Promise<T> {
  const waiting: (() => StoreEvent[])[] = [];
  postponed.set(mh, waiting);
  try {
    return await work();
  } finally {
    postponed.delete(mh);
    announce(mh, () => waiting.flatMap((describe) => describe()));
  }
}

/** What a finished plan did. A file that left one number and took one other has moved. */
export function eventsOf({ moves, edits, undoes }: Plan, left: ReadonlySet<string>): StoreEvent[] {
  const events: StoreEvent[] = [];
  const move = (from: string, path: string): number =>
    events.push({ kind: dirname(from) === dirname(path) ? "renumbered" : "moved", from, path });
  const files = new Map<string, { from: string[]; to: string[] }>();
  for (const { from, to, file, keep, isMissed, original = { path: from, file } } of moves) {
    if (isMissed) continue;
    const leaves = isMessage(from) && !keep;
    const places = files.get(original.file) ?? { from: [], to: [] };
    if (leaves && isMessage(to)) move(from, to);
    else if (isMessage(to)) places.to.push(to);
    if ((leaves && !isMessage(to)) || left.has(original.path)) places.from.push(original.path);
    files.set(original.file, places);
  }
  const filled = new Set(moves.map(({ to }) => to));
  for (const { from: repeated, to } of files.values()) {
    const from = [...new Set(repeated)];
    if (from.length === to.length) from.forEach((path, index) => move(path, to[index] ?? path));
    else {
      for (const path of from)
        events.push({ kind: "removed", path, isSudden: Boolean(undoes) || filled.has(path) });
      for (const path of to) events.push({ kind: "added", path });
    }
  }
  const marked = new Set(edits.filter(changesSomething).map(({ folder }) => folder));
  return [...events, ...Array.from(marked, (path) => ({ kind: "marked" as const, path }))];
}

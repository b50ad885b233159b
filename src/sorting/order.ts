/** The order into which `sortm` puts messages. */
import { byBytes } from "../system/text.ts";

export interface SortKey {
  number: number;
  clock: number;
  /** From `comparableText`. Empty where the sort is by date alone. */
  text: string;
}

/**
 * Sorts by date, but a message is followed by the later ones with the same text, for as long as
 * each comes within `gap` seconds of the one before.
 */
export function byDateWithFollowers(keys: readonly SortKey[], gap: number): SortKey[] {
  const runs: SortKey[][] = [];
  const openRuns = new Map<string, SortKey[]>();
  for (const key of keys.toSorted((a, b) => a.clock - b.clock || a.number - b.number)) {
    const run = openRuns.get(key.text);
    const previous = run?.at(-1);
    if (run && previous && key.clock - previous.clock <= gap) {
      run.push(key);
      continue;
    }
    const started = [key];
    runs.push(started);
    if (key.text !== "") openRuns.set(key.text, started);
  }
  return runs.flat();
}

/** Messages with the same text keep the order that they had. */
export function byText(keys: readonly SortKey[]): SortKey[] {
  return keys.toSorted((a, b) => byBytes(a.text, b.text) || a.number - b.number);
}

/** A field's ASCII letters and digits, in lower case. A subject first loses its "Re:". */
export function comparableText(field: string, text: string): string {
  const start = field === "subject" ? (/^(?:\s*re:)*/i.exec(text)?.[0].length ?? 0) : 0;
  return text
    .slice(start)
    .replace(/[^a-z\d]+/gi, "")
    .toLowerCase();
}

/** Private sequences live in the context, each as `atr-NAME-/path/of/folder: 3 6`. */
import { type Entry, formatEntries, parseEntries } from "../../profile/entries.ts";

function split({ name }: Entry): { sequence: string; folder: string } | undefined {
  const [, sequence, folder] = /^atr-([^/]+)-(\/.*)$/s.exec(name) ?? [];
  return sequence && folder ? { sequence, folder } : undefined;
}

/** The private sequences of the folder at `path`, in the format of a sequence file. */
export function privateSequences(context: readonly Entry[], path: string): string {
  const own = context.flatMap((entry) => {
    const key = entry.name.endsWith(path) ? split(entry) : undefined;
    return key?.folder === path ? { name: key.sequence, value: entry.value } : [];
  });
  return formatEntries(own);
}

/** The context with `text` as the private sequences of `path`. Entries that stay keep their place. */
export function withPrivateSequences(
  context: readonly Entry[],
  path: string,
  text: string,
): Entry[] {
  const wanted = new Map(
    parseEntries(text, () => undefined).map(({ name, value }) => [`atr-${name}-${path}`, value]),
  );
  const kept = context.flatMap((entry) => {
    if (split(entry)?.folder !== path) return entry;
    const value = wanted.get(entry.name);
    wanted.delete(entry.name);
    return value === undefined ? [] : { name: entry.name, value };
  });
  return [...kept, ...Array.from(wanted, ([name, value]) => ({ name, value }))];
}

/** The paths of the folders that have a private `sequence`, or with none named, any. */
export function foldersWithPrivate(context: readonly Entry[], sequence?: string): string[] {
  return context
    .flatMap((entry) => split(entry) ?? [])
    .filter((key) => sequence === undefined || key.sequence === sequence)
    .map(({ folder }) => folder);
}

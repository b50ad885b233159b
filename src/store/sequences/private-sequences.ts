/**
 * Private sequences live in the context, each as `atr-NAME-/path/of/folder: 3 6`. Through symbolic
 * links a folder has other paths, its aliases. A change carries their sequences along, unseen by
 * the user, under the name `NAME-/path/of/alias`.
 */
import { type Entry, formatEntries, parseEntries } from "../../profile/entries.ts";
import { ignoringSystemErrors } from "../../system/errors.ts";
import { realPath } from "../../system/files.ts";

/** For each reading of the context, the paths in it by the directories that they lead to. */
const realFolders = new WeakMap<readonly Entry[], Map<string, string[]>>();

function split({ name }: Entry): { sequence: string; folder: string } | undefined {
  const [, sequence, folder] = /^atr-([^/]+)-(\/.*)$/s.exec(name) ?? [];
  return sequence && folder ? { sequence, folder } : undefined;
}

export function aliasesOf(context: readonly Entry[], path: string): string[] {
  const real = (name: string): string => ignoringSystemErrors(() => realPath(name)) ?? name;
  let folders = realFolders.get(context);
  if (!folders) {
    realFolders.set(context, (folders = new Map<string, string[]>()));
    for (const name of new Set(foldersWithPrivate(context))) {
      const place = real(name);
      folders.set(place, [...(folders.get(place) ?? []), name]);
    }
  }
  return folders.size > 0 ? (folders.get(real(path)) ?? []).filter((name) => name !== path) : [];
}

export function isOfAlias(sequence: string): boolean {
  return sequence.includes("-/");
}

/** The aliases that have sequences in `text`. */
export function aliasesIn(text: string): string[] {
  const entries = parseEntries(text, () => undefined);
  return foldersWithPrivate(entries.map(({ name, value }) => ({ name: `atr-${name}`, value })));
}

/** The private sequences of the folder at `path`, in the format of a sequence file. */
export function privateSequences(
  context: readonly Entry[],
  path: string,
  aliases: readonly string[] = [],
): string {
  const own = context.flatMap((entry) => {
    const key = aliases.length > 0 || entry.name.endsWith(path) ? split(entry) : undefined;
    if (key?.folder === path) return { name: key.sequence, value: entry.value };
    if (!key || !aliases.includes(key.folder)) return [];
    return { name: `${key.sequence}-${key.folder}`, value: entry.value };
  });
  return formatEntries(own);
}

/** The context with `text` as the private sequences of `path`. Entries that stay keep their place. */
export function withPrivateSequences(
  context: readonly Entry[],
  path: string,
  text: string,
  aliases: readonly string[] = [],
): Entry[] {
  const keyOf = (name: string): string => (isOfAlias(name) ? `atr-${name}` : `atr-${name}-${path}`);
  const wanted = new Map(
    parseEntries(text, () => undefined).map(({ name, value }) => [keyOf(name), value]),
  );
  const kept = context.flatMap((entry) => {
    if (![path, ...aliases].includes(split(entry)?.folder ?? "")) return entry;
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

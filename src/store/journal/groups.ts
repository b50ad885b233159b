import { dirname } from "node:path";

/** Lists by key. Node 20 has no Map.groupBy. */
export class Groups<T> extends Map<string, T[]> {
  add(key: string, item: T): void {
    if (!this.get(key)?.push(item)) this.set(key, [item]);
  }

  of(key: string): T[] {
    return this.get(key) ?? [];
  }
}

/** Puts each item under the directory of each of its paths, so that no folder need look at them all. */
export function byFolder<T>(
  items: Iterable<T>,
  pathsOf: (item: T) => readonly string[],
): Groups<T> {
  const groups = new Groups<T>();
  for (const item of items)
    for (const folder of new Set(pathsOf(item).map(dirname))) groups.add(folder, item);
  return groups;
}

import { contentOf, writeChunks } from "../../message/chunks.ts";
import { below, exists } from "../../system/files.ts";

/**
 * Keeps a message that would otherwise be lost, as `name` in the first of `directories` that can
 * take it. Gives its path, which has a number added if the name is taken.
 */
export function rescue(
  path: string,
  directories: readonly string[],
  name: string,
): string | undefined {
  for (const directory of directories) {
    let kept = below(directory, name);
    for (let copy = 1; exists(kept); copy++) kept = below(directory, `${name}.${copy}`);
    try {
      writeChunks(kept, "wx", contentOf(path));
      return kept;
    } catch {
      continue;
    }
  }
  return undefined;
}

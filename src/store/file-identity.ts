import { stat } from "../system/files.ts";

/** A filter that passes each file or directory once, by whichever name, and none of `known`. */
export function isNewFile(known: readonly string[]): (path: string) => boolean {
  const seen = new Set(known.map(identityOf));
  return (path) => {
    const identity = identityOf(path);
    const isNew = !seen.has(identity);
    seen.add(identity);
    return isNew;
  };
}

function identityOf(path: string): string {
  const stats = stat(path);
  return stats ? `${stats.dev} ${stats.ino}` : path;
}

import type { Stats } from "node:fs";
import { attempt } from "../system/errors.ts";
import { below, readDirectory, stat } from "../system/files.ts";
import { byBytes } from "../system/text.ts";

export interface Waiting {
  path: string;
  stats: Stats;
}

/** The messages of a Maildir, the oldest first. */
export function maildirFiles(directory: string): Waiting[] {
  return ["new", "cur"]
    .flatMap((name) => filesIn(below(directory, name)))
    .sort((a, b) => a.stats.mtimeMs - b.stats.mtimeMs || byBytes(a.path, b.path));
}

function filesIn(directory: string): Waiting[] {
  return attempt(`unable to open ${directory}`, () =>
    readDirectory(directory).flatMap(({ name }) => {
      const path = below(directory, name);
      const stats = name.startsWith(".") ? undefined : stat(path);
      return stats?.isFile() && stats.size > 0 ? { path, stats } : [];
    }),
  );
}

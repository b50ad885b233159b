import { closeSync, type Stats } from "node:fs";
import { attempt, describeError, MISSING, tolerating } from "../../system/errors.ts";
import {
  below,
  open,
  readChunks,
  readDirectory,
  stat,
  unlinkIfPresent,
} from "../../system/files.ts";
import { byBytes } from "../../system/text.ts";
import type { Arrivals } from "./arrivals.ts";
import type { Drop, DropOptions } from "./drop.ts";

interface Waiting {
  path: string;
  stats: Stats;
}

/** A Maildir needs no lock: a file appears in `new` or `cur` only when it is whole. */
export function maildirDrop(directory: string, { truncate }: DropOptions): Drop | undefined {
  const waiting = maildirFiles(directory);
  if (waiting.length === 0) return undefined;
  return {
    deliver(arrivals) {
      const progress = arrivals.expect(waiting.length);
      const taken = waiting.filter((file) => {
        progress.advance();
        // As with mv and cp, a message keeps its time only if it is moved.
        return take(file, arrivals, truncate);
      });
      arrivals.commit();
      if (!truncate) return;
      for (const { path } of taken) attempt(`couldn't unlink ${path}`, () => unlinkIfPresent(path));
    },
  };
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

/** False if the file cannot be opened, or another reader has had it first. */
function take({ path, stats }: Waiting, arrivals: Arrivals, keepsTime: boolean): boolean {
  let fd: number | undefined;
  try {
    fd = tolerating(MISSING, () => open(path, "r"));
  } catch (error) {
    arrivals.skip(`unable to read ${describeError(error)}`);
  }
  if (fd === undefined) return false;
  try {
    const content = readChunks(fd);
    attempt(`unable to read ${path}`, () => arrivals.add(content, keepsTime ? stats : undefined));
  } finally {
    closeSync(fd);
  }
  return true;
}

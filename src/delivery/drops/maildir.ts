import { closeSync } from "node:fs";
import { maildirFiles, type Waiting } from "../../store/maildir.ts";
import { attempt, describeError, MISSING, tolerating } from "../../system/errors.ts";
import { open, readChunks, unlinkIfPresent } from "../../system/files.ts";
import type { Arrivals, Drop, DropOptions } from "./arrivals.ts";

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

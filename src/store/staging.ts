import { closeSync, fchmodSync, futimesSync, type Stats } from "node:fs";
import { dirname } from "node:path";
import { attempt, ignoringSystemErrors, tolerating } from "../system/errors.ts";
import { open, readChunks, stat, withFile, writeAll } from "../system/files.ts";
import { syncFiles } from "../system/sync.ts";
import { type Stamp, stampOf } from "./cache/cache-files.ts";
import type { StoreEvent } from "./changes.ts";
import { discard, scratchPath } from "./scratch.ts";

export type Times = Pick<Stats, "atimeMs" | "mtimeMs">;

/** New files, written whole under scratch names in the folders where a Change will number them. */
export class Staging {
  private readonly paths: string[] = [];
  private synced = 0;
  /** The stamp that each directory had before the change began in it. */
  private readonly stamps = new Map<string, Stamp>();

  /** Call this before anything is done in `directory`. */
  enter(directory: string): void {
    if (!this.stamps.has(directory)) this.stamps.set(directory, stampAt(directory));
  }

  /** Call this when all is done, and before the store is unlocked. */
  stamped(): StoreEvent[] {
    return Array.from(this.stamps, ([path, before]) => ({
      kind: "stamped",
      path,
      before,
      after: stampAt(path),
    }));
  }

  /** Writes a file with exactly `mode`, and gives its path. */
  write(directory: string, content: Iterable<Uint8Array>, mode: number, times?: Times): string {
    this.enter(directory);
    const path = scratchPath(directory);
    const fd = attempt(`unable to create a file in ${directory}`, () => open(path, "wx"));
    this.paths.push(path);
    const problem = `unable to write in ${directory}`;
    try {
      for (const chunk of content) attempt(problem, () => writeAll(fd, chunk));
      attempt(problem, () => {
        if (mode !== 0o600) tolerating(["EPERM", "ENOTSUP"], () => fchmodSync(fd, mode));
        if (times) futimesSync(fd, times.atimeMs / 1000, times.mtimeMs / 1000);
      });
    } finally {
      closeSync(fd);
    }
    return path;
  }

  /** Copies a file, with its mode and times. */
  copy(source: string, directory: string): string {
    return attempt(`unable to read ${source}`, () => {
      const stats = stat(source);
      const mode = (stats?.mode ?? 0o600) & 0o777;
      return withFile(source, "r", (fd) => this.write(directory, readChunks(fd), mode, stats));
    });
  }

  /** Puts all that has been written on the disk. */
  sync(): void {
    const [first, ...rest] = this.paths.slice(this.synced);
    if (first === undefined) return;
    attempt(`unable to write in ${dirname(first)}`, () => syncFiles([first, ...rest]));
    this.synced = this.paths.length;
  }

  /** Forgets the files, and gives their paths to whoever must now see them removed. */
  handOver(): string[] {
    this.synced = 0;
    return this.paths.splice(0);
  }

  /** Removes whatever was not handed over. */
  discard(): void {
    discard(this.handOver());
  }
}

function stampAt(directory: string): Stamp {
  return stampOf(ignoringSystemErrors(() => stat(directory)));
}

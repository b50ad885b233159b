/** Messages are written out whole before any is sent, so that nothing partial ever leaves. */
import { isAscii } from "node:buffer";
import { closeSync } from "node:fs";
import { chunksOf } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { attempt, explained } from "../../system/errors.ts";
import { below, chmod, exists, open, withFile, writeAll } from "../../system/files.ts";
import { withTemporaryDirectory } from "../../system/temporary.ts";
import { streamFile } from "../original.ts";

/** Gives `use` a private place for files, and removes them after. */
export function withSpool<T>(mh: Mh, use: (spool: Spool) => Promise<T>): Promise<T> {
  return withTemporaryDirectory(mh, (directory) =>
    use(new Spool(directory, mh.profile.messageMode)),
  );
}

export class Spool {
  private count = 0;

  constructor(
    private readonly directory: string,
    /** A file here may be linked into a folder. */
    private readonly mode: number,
  ) {}

  /** Gives the path of a new file with this content. */
  write(content: Iterable<Uint8Array>): string {
    const path = this.newPath();
    attempt(`unable to write ${path}`, () => {
      writeNewFile(path, content);
      chmod(path, this.mode);
    });
    return path;
  }

  /** Gives the path of a new file with what `run` writes to the descriptor. */
  async capture(run: (fd: number) => Promise<void>): Promise<string> {
    const path = this.newPath();
    const fd = attempt(`unable to write ${path}`, () => open(path, "wx"));
    try {
      await run(fd);
      return path;
    } finally {
      closeSync(fd);
    }
  }

  private newPath(): string {
    return below(this.directory, `message${++this.count}`);
  }
}

/** The bytes of a file from `start` on, a piece at a time. */
export function* contentOf(path: string, start = 0): Generator<Buffer> {
  try {
    yield* streamFile(path, (source) => chunksOf(source, start));
  } catch (error) {
    throw explained(`unable to read ${path}`, error);
  }
}

export function hasEightBitBytes(path: string): boolean {
  for (const chunk of contentOf(path)) if (!isAscii(chunk)) return true;
  return false;
}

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
      writeNewFile(kept, contentOf(path));
      return kept;
    } catch {
      continue;
    }
  }
  return undefined;
}

function writeNewFile(path: string, content: Iterable<Uint8Array>): void {
  withFile(path, "wx", (fd) => {
    for (const chunk of content) writeAll(fd, chunk);
  });
}

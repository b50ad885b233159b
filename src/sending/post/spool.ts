/** Messages are written out whole before any is sent, so that nothing partial ever leaves. */
import { isAscii } from "node:buffer";
import { closeSync } from "node:fs";
import { contentOf, writeChunks } from "../../message/chunks.ts";
import type { Mh } from "../../profile/mh.ts";
import { attempt } from "../../system/errors.ts";
import { below, chmod, open } from "../../system/files.ts";
import { withTemporaryDirectory } from "../../system/temporary.ts";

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
      writeChunks(path, "wx", content);
      chmod(path, this.mode);
    });
    return path;
  }

  /** Gives the status of `run`, and the path of a new file with what it wrote to the descriptor. */
  async capture(run: (fd: number) => Promise<number>): Promise<{ path: string; status: number }> {
    const path = this.newPath();
    const fd = attempt(`unable to write ${path}`, () => open(path, "wx"));
    try {
      return { path, status: await run(fd) };
    } finally {
      closeSync(fd);
    }
  }

  private newPath(): string {
    return below(this.directory, `message${++this.count}`);
  }
}

export function hasEightBitBytes(path: string): boolean {
  for (const chunk of contentOf(path)) if (!isAscii(chunk)) return true;
  return false;
}

/** Reading, altering and writing messages a piece at a time, since they may be of any size. */
import { closeSync } from "node:fs";
import { attempt, explained } from "../system/errors.ts";
import { open, withFile, writeAll } from "../system/files.ts";
import { chunksOf, fileSource, type Source } from "./source.ts";

/** The bytes of a file from `start` on. */
export function contentOf(path: string, start = 0): Generator<Buffer> {
  return streamFile(path, (source) => chunksOf(source, start));
}

/** What `read` makes of a file. The file is open only while that is taken. */
export function* streamFile(
  path: string,
  read: (source: Source) => Iterable<Buffer>,
): Generator<Buffer> {
  const fd = attempt(`unable to open ${path}`, () => open(path, "r"));
  try {
    yield* read(fileSource(fd));
  } catch (error) {
    throw explained(`unable to read ${path}`, error);
  } finally {
    closeSync(fd);
  }
}

export function writeChunks(path: string, flags: "w" | "wx", chunks: Iterable<Uint8Array>): void {
  withFile(path, flags, (fd) => {
    for (const chunk of chunks) writeAll(fd, chunk);
  });
}

/** Puts `prefix` before each line that starts with `character`. Any of `lineEnds` ends a line. */
export function* prefixLines(
  chunks: Iterable<Buffer>,
  character: "-" | "#",
  prefix: string,
  lineEnds = "\n",
): Generator<Buffer> {
  const start = new RegExp(`(?<=[${lineEnds}])${character}`, "g");
  let previous = "\n";
  for (const chunk of chunks) {
    const bytes = previous + chunk.toString("latin1");
    previous = bytes.slice(-1);
    const prefixed = bytes.replace(start, `${prefix}$&`);
    yield Buffer.from(prefixed.slice(1), "latin1");
  }
}

export function* joined(...pieces: Iterable<Buffer>[]): Generator<Buffer> {
  for (const piece of pieces) yield* piece;
}

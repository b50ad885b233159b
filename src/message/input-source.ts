import { closeSync } from "node:fs";
import { attempt } from "../system/errors.ts";
import { writeAll } from "../system/files.ts";
import type { Host } from "../system/host.ts";
import { openAnonymousFile, temporaryRoot } from "../system/temporary.ts";
import { fileSource, type Source } from "./source.ts";

/** Gives `use` all of standard input, or another stream, copied so that it can be read at any offset. */
export function withInputSource<T>(host: Host, use: (source: Source) => T, input = host.stdin): T {
  const fd = spool(host, input.chunks());
  try {
    return use(fileSource(fd));
  } finally {
    closeSync(fd);
  }
}

/** An open file with no name that holds `chunks`, ready to be read from its start. */
export function spool(host: Host, chunks: Iterable<Buffer>): number {
  const fd = openAnonymousFile(host);
  let position = 0;
  try {
    for (const chunk of chunks) {
      attempt(`unable to write in ${temporaryRoot(host)}`, () => writeAll(fd, chunk, position));
      position += chunk.length;
    }
    return fd;
  } catch (error) {
    closeSync(fd);
    throw error;
  }
}

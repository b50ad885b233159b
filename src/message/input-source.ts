import { closeSync } from "node:fs";
import { attempt } from "../system/errors.ts";
import { writeAll } from "../system/files.ts";
import type { Host } from "../system/host.ts";
import { openAnonymousFile, temporaryRoot } from "../system/temporary.ts";
import { fileSource, type Source } from "./source.ts";

/** Gives `use` all of standard input, or another stream, copied so that it can be read at any offset. */
export function withInputSource<T>(host: Host, use: (source: Source) => T, input = host.stdin): T {
  const fd = openAnonymousFile(host);
  try {
    for (const chunk of input.chunks()) {
      attempt(`unable to write in ${temporaryRoot(host)}`, () => writeAll(fd, chunk));
    }
    return use(fileSource(fd));
  } finally {
    closeSync(fd);
  }
}

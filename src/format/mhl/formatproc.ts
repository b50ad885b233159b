import { closeSync } from "node:fs";
import { fileSource } from "../../message/source.ts";
import { fail } from "../../system/errors.ts";
import { writeAll } from "../../system/files.ts";
import type { Host } from "../../system/host.ts";
import { runProgram } from "../../system/programs.ts";
import { openAnonymousFile } from "../../system/temporary.ts";
import { toBytes } from "../../system/text.ts";
import { storedText } from "./body.ts";

/** What a program prints when it is given `chunks` to read. */
export function* throughProgram(
  host: Host,
  argv: readonly string[],
  chunks: Iterable<string>,
): Generator<string> {
  const stdin = openAnonymousFile(host);
  const stdout = openAnonymousFile(host);
  try {
    let position = 0;
    for (const chunk of chunks) {
      const bytes = toBytes(chunk);
      writeAll(stdin, bytes, position);
      position += bytes.length;
    }
    const status = runProgram(host, argv, { stdin, stdout });
    if (status !== 0) fail(`${argv[0]}: exited ${status}`);
    yield* storedText(fileSource(stdout), 0);
  } finally {
    closeSync(stdin);
    closeSync(stdout);
  }
}

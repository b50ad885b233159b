import { closeSync } from "node:fs";
import { spool } from "../../message/input-source.ts";
import { fileSource } from "../../message/source.ts";
import { fail } from "../../system/errors.ts";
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
  const stdin = spool(host, eachAsBytes(chunks));
  const stdout = openAnonymousFile(host);
  try {
    const status = runProgram(host, argv, { stdin, stdout });
    if (status !== 0) fail(`${argv[0]}: exited ${status}`);
    yield* storedText(fileSource(stdout), 0);
  } finally {
    closeSync(stdin);
    closeSync(stdout);
  }
}

function* eachAsBytes(chunks: Iterable<string>): Generator<Buffer> {
  for (const chunk of chunks) yield toBytes(chunk);
}

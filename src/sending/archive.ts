/** Mailing files and directories as one tar archive. */
import { contentOf } from "../message/chunks.ts";
import type { Mh } from "../profile/mh.ts";
import { fail } from "../system/errors.ts";
import { below, withFile } from "../system/files.ts";
import { findProgram, runProgram } from "../system/programs.ts";
import { withTemporaryDirectory } from "../system/temporary.ts";
import { type ContentLabels, mailContent } from "./mail-files.ts";

/** Each compressor, in order of preference, with the command that undoes its work. */
const EXPANDERS = new Map([
  ["gzip", "gzip -cd"],
  ["bzip2", "bzcat"],
  ["lzma", "lzma -cd"],
  ["compress", "uncompress -c"],
  ["none", "cat"],
]);

/** Gives the status. */
export function sendArchive(
  mh: Mh,
  labels: ContentLabels,
  files: string[],
  method = installedCompressor(mh),
): Promise<number> {
  const expander = EXPANDERS.get(method) ?? fail(`unknown compression method "${method}"`);
  const parameters = method === "none" ? "type=tar" : `type=tar; x-conversions=${method}`;
  const comment = `extract with ${expander} | tar xvpf -`;

  return withTemporaryDirectory(mh, (scratch) => {
    const outputOf = (argv: [string, ...string[]], stdin?: number): string => {
      const path = below(scratch, argv[0]);
      const status = withFile(path, "wx", (stdout) => runProgram(mh, argv, { stdin, stdout }));
      return status === 0 ? path : fail(`${argv[0]} exited ${status}, so nothing was sent`);
    };
    const archive = outputOf(["tar", "cvf", "-", "--", ...files]);
    const packed =
      method === "none" ? archive : withFile(archive, "r", (fd) => outputOf([method, "-c"], fd));
    return mailContent(mh, { ...labels, parameters, comment, verbose: true }, contentOf(packed));
  });
}

function installedCompressor(mh: Mh): string {
  return [...EXPANDERS.keys()].find((program) => findProgram(mh, program)) ?? "none";
}

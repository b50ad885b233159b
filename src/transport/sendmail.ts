import type { Mh } from "../profile/mh.ts";
import { fail } from "../system/errors.ts";
import { withFile } from "../system/files.ts";
import { commandLine, runProgram } from "../system/programs.ts";

/** Gives sendmail the message at `path`. With no `recipients`, it finds them in the header. */
export function pipeToSendmail(
  mh: Mh,
  program: string,
  path: string,
  { recipients, isVerbose }: { recipients?: readonly string[]; isVerbose?: boolean },
): void {
  const args = [...(recipients ? [] : ["-t"]), "-i", ...(isVerbose ? ["-v"] : [])];
  const argv = commandLine(program, [...args, ...(recipients ?? [])]);
  const status = withFile(path, "r", (stdin) => runProgram(mh, argv, { stdin }));
  if (status !== 0) fail(`${program} exited ${status}`);
}

/** Whether sendmail would take the address for an option, a program or a file. */
export function isSendmailSyntax(address: string): boolean {
  return /^"?(-|\||:include:|\/[^@]*$)/.test(address);
}

import type { Mh } from "../profile/mh.ts";
import { fail } from "../system/errors.ts";
import { withFile } from "../system/files.ts";
import { commandLine, runProgram } from "../system/programs.ts";

interface Envelope {
  /** If undefined, sendmail finds them in the header. */
  recipients?: readonly string[];
  /** If undefined, sendmail chooses. If empty, nothing bounces. */
  sender?: string;
  isVerbose?: boolean;
}

/** Gives sendmail the message at `path`. */
export function pipeToSendmail(
  mh: Mh,
  program: string,
  path: string,
  { recipients, sender, isVerbose }: Envelope,
): void {
  const args = [...(recipients ? [] : ["-t"]), "-i", ...(isVerbose ? ["-v"] : [])];
  if (sender !== undefined) args.push("-f", sender || "<>");
  const argv = commandLine(program, [...args, ...(recipients ?? [])]);
  const status = withFile(path, "r", (stdin) => runProgram(mh, argv, { stdin }));
  if (status !== 0) fail(`${program} exited ${status}`);
}

/** Whether sendmail would take the address for an option, a program or a file. */
export function isSendmailSyntax(address: string): boolean {
  return /^"?(-|\||:include:|\/[^@]*$)/.test(address);
}

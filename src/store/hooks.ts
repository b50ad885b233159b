import type { Mh } from "../profile/mh.ts";
import { describeError } from "../system/errors.ts";
import { commandLine, runProgram } from "../system/programs.ts";

type Hook = "add-hook" | "del-hook" | "ref-hook";

export function hasHook(mh: Mh, hook: Hook): boolean {
  return Boolean(mh.profile.get(hook));
}

/**
 * Tells the profile's hook of each event, given as its paths. A hook may run MH commands, so call
 * this outside any change. Only the first failure is reported, and none stops the command.
 */
export function runHook(mh: Mh, hook: Hook, events: Iterable<readonly string[]>): void {
  const program = mh.profile.get(hook);
  if (!program) return;
  let hasFailed = false;
  for (const paths of events) {
    const problem = problemRunning(mh, program, paths);
    if (problem && !hasFailed) mh.warn(mh.profile.get("msg-hook") || problem);
    hasFailed ||= problem !== undefined;
  }
}

function problemRunning(mh: Mh, program: string, paths: readonly string[]): string | undefined {
  try {
    const status = runProgram(mh, commandLine(program, paths));
    return status === 0 ? undefined : `external hook "${program}": exited ${status}`;
  } catch (error) {
    return describeError(error);
  }
}

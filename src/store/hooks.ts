/** Telling the profile's hooks of messages. A hook may run MH commands, so never within a change. */
import type { Mh } from "../profile/mh.ts";
import { describeError } from "../system/errors.ts";
import { commandLine, runProgram } from "../system/programs.ts";

type Hook = "add-hook" | "del-hook" | "ref-hook";

export function hasHook(mh: Mh, hook: Hook): boolean {
  return Boolean(mh.profile.get(hook));
}

export function announceAdditions(mh: Mh, paths: readonly string[]): void {
  const events = paths.map((path) => [path]);
  runHook(mh, "add-hook", events);
}

export function announceRemovals(mh: Mh, paths: readonly string[]): void {
  const events = paths.map((path) => [path]);
  runHook(mh, "del-hook", events);
}

export function announceMoves(mh: Mh, moves: readonly { from: string; to: string }[]): void {
  const events = moves.map(({ from, to }) => [from, to]);
  runHook(mh, "ref-hook", events);
}

/** Each event is the arguments of one run. Only the first failure is reported; none stops the command. */
function runHook(mh: Mh, hook: Hook, events: Iterable<readonly string[]>): void {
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

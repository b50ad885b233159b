/** Telling the profile's hooks of messages. A hook may run MH commands, so never within a change. */
import type { Mh } from "../profile/mh.ts";
import { describeError } from "../system/errors.ts";
import { commandLine, runProgram } from "../system/programs.ts";
import type { Listener, StoreEvent } from "./changes.ts";

type Hook = "add-hook" | "del-hook" | "ref-hook";

export const hooks: Listener = {
  isListening: ({ profile }) => ["add", "del", "ref"].some((kind) => profile.get(`${kind}-hook`)),
  hear(mh, events) {
    const told = (hook: Hook): string[][] =>
      events
        .filter((event) => hookFor(event) === hook)
        .map((event) => ("from" in event ? [event.from, event.path] : [event.path]));
    for (const hook of ["ref-hook", "del-hook", "add-hook"] as const) runHook(mh, hook, told(hook));
  },
};

/** The del-hook needs the file, so it is run beforehand wherever that can be. */
function hookFor(event: StoreEvent): Hook | undefined {
  if ("from" in event) return "ref-hook";
  if (event.kind === "leaving" || (event.kind === "removed" && event.isSudden)) return "del-hook";
  return event.kind === "added" ? "add-hook" : undefined;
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

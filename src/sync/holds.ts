/** The steps that look like an accident, and so wait for `-confirm`. It does no I/O. */
import { groupBy } from "../system/grouping.ts";
import { plural } from "../system/text.ts";
import type { Pair, Step } from "./model.ts";

/** More than `many` is suspect, and so is more than half of the mail, from `several` up. */
const LIMITS = { many: 100, several: 10 };

export interface Hold {
  steps: Step[];
  reason: string;
}

export function findHolds(steps: readonly Step[], total: number): Hold[] {
  const holds: Hold[] = [];
  const hold = (
    suspects: Step[],
    isSuspect: (count: number, size: number, pair?: Pair) => boolean | undefined,
    explain: (what: string, pair?: Pair) => string,
  ): void => {
    const rest: Step[][] = [];
    for (const [pair, own] of groupBy(suspects, folderOf)) {
      if (!isSuspect(own.length, pair.size, pair)) rest.push(own);
      else holds.push({ steps: own, reason: `+${pair.folder}: ${explain(counted(own), pair)}` });
    }
    const all = rest.flat();
    if (isSuspect(all.length, total)) holds.push({ steps: all, reason: explain(counted(all)) });
  };

  hold(
    steps.filter((step) => deletes(step, "move", "trash", "expunge")),
    (count, size, pair) => isMuch(count, size) || (pair?.isWiped && (count > 1 || !pair.stamp)),
    (what, pair) => {
      const why = pair?.isWiped
        ? `the folder is ${pair.stamp ? "empty" : "missing"}`
        : "that is unusually many";
      return `not deleting ${what} on the server, since ${why}; -confirm deletes, -restore fetches again`;
    },
  );
  hold(
    // Servers empty the trash and the junk by themselves.
    steps.filter(
      (step) => deletes(step, "refile", "remove") && !/trash|junk/.test(step.pair.role ?? ""),
    ),
    isMuch,
    (what) =>
      `not removing ${what} that the server has deleted, since that is unusually many; -confirm removes`,
  );
  hold(
    steps.filter(({ action }) => action === "upload" || action === "copy"),
    (count, _, pair) => count > LIMITS.many || pair?.isFirst,
    (what, pair) => {
      const why = pair?.isFirst
        ? "this is its first sync with that folder"
        : "that is unusually many";
      return `not uploading ${what} that the server lacks, since ${why}; -confirm uploads, or refile elsewhere`;
    },
  );
  return holds;
}

/** Whether it is one of `actions`, or else the kind of move that is named first, into the trash. */
export function deletes(step: Step, move: Step["action"], ...actions: Step["action"][]): boolean {
  return (
    actions.includes(step.action) ||
    (step.action === move && "to" in step && step.to.role === "trash")
  );
}

function isMuch(count: number, size: number): boolean {
  return count > LIMITS.many || (count >= LIMITS.several && 2 * count > size);
}

function folderOf(step: Step): Pair {
  return step.action === "copy" ? step.to : step.pair;
}

export function counted({ length }: { length: number }): string {
  return plural(length, "message");
}

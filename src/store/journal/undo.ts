/** Going back through the history of commands. */
import type { Mh } from "../../profile/mh.ts";
import { attempt, describeError, fail } from "../../system/errors.ts";
import { unlink } from "../../system/files.ts";
import { changeStore } from "../change.ts";
import { historyNumbers, historyPath, readHistory } from "./history.ts";
import type { Plan } from "./plan.ts";
import { Reversal } from "./reversal.ts";
import { withStoreLock } from "./store-lock.ts";

type Undoable = NonNullable<Plan["undoable"]>;

/** What `undoLast` would reverse, the latest first. */
export function listUndoable(mh: Mh): Undoable[] {
  return withStoreLock(mh, () =>
    historyNumbers(mh).flatMap((number) => readHistory(mh, number)?.undoable ?? []),
  );
}

/** Reverses the latest undoable command, or fails and changes nothing. */
export function undoLast(mh: Mh): Undoable & { displaced: [old: string, path: string][] } {
  return changeStore(mh, (change) => {
    const { number, plan, undoable } = latestEntry(mh);
    change.undoes(number);
    try {
      return { ...undoable, displaced: new Reversal(mh, change, plan).describe() };
    } catch (error) {
      return fail(`unable to undo "${undoable.description}": ${describeError(error)}`);
    }
  });
}

/** Lets the latest undoable command stand, so that the one before it can be reached. */
export function skipLast(mh: Mh): Undoable {
  return withStoreLock(mh, () => {
    const { number, undoable } = latestEntry(mh);
    const path = historyPath(mh, number);
    attempt(`unable to remove ${path}`, () => unlink(path));
    return undoable;
  });
}

function latestEntry(mh: Mh): { number: number; plan: Plan; undoable: Undoable } {
  for (const number of historyNumbers(mh)) {
    const plan = readHistory(mh, number);
    if (plan?.undoable) return { number, plan, undoable: plan.undoable };
  }
  return fail("there is nothing to undo");
}

import type { Mh } from "../../profile/mh.ts";
import { describeError, fail, tolerating } from "../../system/errors.ts";
import { type LockedFile, openLocked } from "../../system/lock.ts";
import { SequenceFiles } from "../sequences/sequence-file.ts";
import { carryOut } from "./carry-out.ts";
import {
  clearPendingPlan,
  hasPendingPlan,
  journalPath,
  makeJournal,
  readPendingPlan,
  UNWRITABLE,
} from "./journal.ts";

/** Runs `action` with no other mmh changing the store and no plan unfinished. It does not nest. */
export function withStoreLock<T>(mh: Mh, action: () => T): T {
  // Where the journal cannot be made no plan can be recorded, so no change that needs one can follow.
  const lock = tolerating(UNWRITABLE, () => lockStore(mh));
  try {
    if (lock && hasPendingPlan(mh)) recover(mh);
    return action();
  } finally {
    lock?.release();
  }
}

function lockStore(mh: Mh): LockedFile {
  makeJournal(mh);
  const options = { method: mh.profile.dataLocking, intent: "create", mode: 0o600 } as const;
  return openLocked(mh, journalPath(mh, "lock"), options);
}

function recover(mh: Mh): void {
  const plan = readPendingPlan(mh);
  if (!plan) {
    clearPendingPlan(mh);
    return;
  }

  const files = new SequenceFiles(mh);
  try {
    carryOut(mh, plan, files, { journal: "resumed" });
  } catch (error) {
    const problem = `unable to finish an interrupted ${plan.command}: ${describeError(error)}`;
    if (hasPendingPlan(mh)) fail(problem);
    mh.warn(`${problem}; it has been taken back`);
  } finally {
    files.release();
  }
}

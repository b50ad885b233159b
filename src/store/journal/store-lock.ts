import type { Mh } from "../../profile/mh.ts";
import { describeError, fail, tolerating } from "../../system/errors.ts";
import { isSameFile, stat } from "../../system/files.ts";
import { type LockedFile, type LockOptions, openLocked, tryOpenLocked } from "../../system/lock.ts";
import { sleep } from "../../system/waiting.ts";
import { withSequenceFiles } from "../sequences/sequence-file.ts";
import { carryOut } from "./carry-out.ts";
import {
  clearPendingPlan,
  hasPendingPlan,
  journalPath,
  makeJournal,
  readPendingPlan,
  UNWRITABLE,
} from "./journal.ts";
import type { Plan } from "./plan.ts";

const EVERYDAY_CHANGE_MS = 300;
const RETRY_MS = 10;

/** Runs `action` with no other mmh changing the store and no plan unfinished. It does not nest. */
export function withStoreLock<T>(mh: Mh, action: () => T): T {
  // Where the journal cannot be made no plan can be recorded, so no change that needs one can follow.
  const lock = tolerating(UNWRITABLE, () => openLocked(mh, lockPath(mh), lockOptions(mh)));
  return whileHolding(mh, lock, action);
}

/** The same, unless another command holds the lock. Then it gives false at once. */
export function ifStoreIsFree(mh: Mh, action: () => void): boolean {
  const lock = tolerating(UNWRITABLE, () => tryOpenLocked(lockPath(mh), lockOptions(mh)) ?? false);
  if (lock !== false) whileHolding(mh, lock, action);
  return lock !== false;
}

/** Whether another command keeps the lock for longer than an everyday change takes. */
export function isStoreOccupied(mh: Mh): boolean {
  for (let waited = 0; waited < EVERYDAY_CHANGE_MS; waited += RETRY_MS) {
    if (ifStoreIsFree(mh, () => undefined)) return false;
    sleep(RETRY_MS);
  }
  return true;
}

/** Whether a plan that is under way, or that cannot be finished, alters the folder at `path`. */
export function isBeingChanged(mh: Mh, path: string): boolean {
  const plan = hasPendingPlan(mh) ? tryReading(mh) : undefined;
  if (!plan) return false;
  const directory = stat(path);
  const folders = new Set(plan.edits.map(({ folder }) => folder));
  return plan.overwrites.length > 0 || [...folders].some((at) => isSameFile(stat(at), directory));
}

function tryReading(mh: Mh): Plan | undefined {
  try {
    return readPendingPlan(mh);
  } catch {
    // Whoever tries to finish it says what is wrong.
    return undefined;
  }
}

function whileHolding<T>(mh: Mh, lock: LockedFile | undefined, action: () => T): T {
  try {
    if (lock && hasPendingPlan(mh)) recover(mh);
    return action();
  } finally {
    lock?.release();
  }
}

function lockPath(mh: Mh): string {
  makeJournal(mh);
  return journalPath(mh, "lock");
}

function lockOptions(mh: Mh): LockOptions<"create"> {
  return { method: mh.profile.dataLocking, intent: "create", mode: 0o600 };
}

function recover(mh: Mh): void {
  const plan = readPendingPlan(mh);
  if (!plan) {
    clearPendingPlan(mh);
    return;
  }

  try {
    withSequenceFiles(mh, (files) => carryOut(mh, plan, files, { journal: "resumed", start: 0 }));
  } catch (error) {
    const problem = `unable to finish an interrupted ${plan.command}: ${describeError(error)}`;
    if (hasPendingPlan(mh)) fail(problem);
    mh.warn(`${problem}; it has been taken back`);
  }
}

/** Does what a recorded plan says. The same code begins a plan and resumes one after a crash. */
import { dirname } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { attempt } from "../../system/errors.ts";
import { exists, unlinkIfPresent } from "../../system/files.ts";
import { syncDirectory } from "../../system/sync.ts";
import { discard } from "../scratch.ts";
import type { SequenceFiles } from "../sequences/sequence-file.ts";
import { applyEdit, followingDiversions, reversed } from "./edits.ts";
import { historyPath, keepPendingPlan } from "./history.ts";
import { clearPendingPlan } from "./journal.ts";
import { Mover, type Recording } from "./moves.ts";
import { applyOverwrite, makeRoom } from "./overwrites.ts";
import { changesSomething, type Plan, type SequenceEdit } from "./plan.ts";

/**
 * If a step fails, takes back the earlier ones and throws. Only if that fails too, or an overwrite
 * has begun, does the plan stay pending, for the next command to finish.
 */
export function carryOut(
  mh: Mh,
  plan: Plan,
  files: SequenceFiles,
  { journal }: { journal: Recording },
): void {
  const isResumed = journal === "resumed";
  const mover = new Mover(mh, plan, journal);
  const applied: SequenceEdit[] = [];
  try {
    for (const { file, isPrivate } of plan.edits.filter(isNeeded))
      if (!isPrivate) files.read(file, "write");
    mover.moveAll();
    syncFolders(plan);
    for (const edit of followingDiversions(plan).filter(isNeeded)) {
      applyEdit(mh, edit, files, { sync: true });
      applied.push(edit);
    }
    if (!isResumed) plan.overwrites.forEach(makeRoom);
  } catch (error) {
    // The crashed command may have got further than we did, and then only going on is safe.
    if (!isResumed || !mover.hasMovedAll) takeBack(mh, plan, files, { mover, applied });
    throw error;
  }
  plan.overwrites.forEach(applyOverwrite);
  if (plan.undoes) unlinkIfPresent(historyPath(mh, plan.undoes));
  if (plan.undoable && journal !== "none") keepPendingPlan(mh);
  const moved = new Set(
    isResumed ? [] : plan.moves.flatMap(({ from, keep }) => (keep ? [] : from)),
  );
  finish(
    mh,
    plan.scratch.filter((path) => !moved.has(path)),
  );
}

/** The user may have removed a folder between the crash and now. */
function isNeeded(edit: SequenceEdit): boolean {
  return changesSomething(edit) && exists(edit.folder);
}

function takeBack(
  mh: Mh,
  plan: Plan,
  files: SequenceFiles,
  done: { mover: Mover; applied: readonly SequenceEdit[] },
): void {
  try {
    for (const edit of done.applied) applyEdit(mh, reversed(edit), files, { sync: true });
    done.mover.moveBack();
    finish(mh, plan.scratch);
  } catch {
    // The first error is the one to report.
  }
}

/** While the plan is pending it may need its scratch files, so they go last. */
function finish(mh: Mh, scratch: readonly string[]): void {
  clearPendingPlan(mh);
  discard(scratch);
}

function syncFolders({ moves }: Plan): void {
  const directories = new Set<string>();
  for (const { from, to, keep } of moves) {
    directories.add(dirname(to));
    if (!keep) directories.add(dirname(from));
  }
  for (const path of [...directories].filter(exists))
    attempt(`unable to write ${path}`, () => syncDirectory(path));
}

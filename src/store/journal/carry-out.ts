/** Does what a recorded plan says. The same code begins a plan and resumes one after a crash. */
import { dirname } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { attempt } from "../../system/errors.ts";
import { exists, unlinkIfPresent } from "../../system/files.ts";
import { syncDirectory } from "../../system/sync.ts";
import { discard } from "../scratch.ts";
import type { SequenceFiles } from "../sequences/sequence-file.ts";
import { Editor } from "./edits.ts";
import { historyPath, keepPendingPlan } from "./history.ts";
import { clearPendingPlan } from "./journal.ts";
import { Mover } from "./moves.ts";
import { applyOverwrite, makeRoom } from "./overwrites.ts";
import { type Plan, type Recording } from "./plan.ts";

/**
 * If a step fails, takes back the earlier ones and throws. Only if that fails too, or an overwrite
 * has begun, does the plan stay pending, for the next command to finish. `start` is the time at
 * which the folders were read.
 */
export function carryOut(
  mh: Mh,
  plan: Plan,
  files: SequenceFiles,
  { journal, start }: { journal: Recording; start: number },
): void {
  const isResumed = journal === "resumed";
  const mover = new Mover(mh, plan, journal);
  const editor = new Editor(mh, plan, files, { journal, start });
  try {
    mover.moveAll((moved) => editor.catchUp(moved));
    syncFolders(plan);
    editor.applyAll();
    if (!isResumed) plan.overwrites.forEach(makeRoom);
  } catch (error) {
    // The crashed command may have got further than we did, and then only going on is safe.
    if (!isResumed || !mover.hasMovedAll) takeBack(mh, plan, editor, mover);
    throw error;
  }
  plan.overwrites.forEach(applyOverwrite);
  if (plan.undoes) unlinkIfPresent(historyPath(mh, plan.undoes));
  if (plan.undoable && journal !== "none") keepPendingPlan(mh);
  const leftOver = new Set(plan.scratch);
  if (!isResumed && leftOver.size > 0)
    for (const { from, keep } of plan.moves) if (!keep) leftOver.delete(from);
  finish(mh, leftOver);
}

function takeBack(mh: Mh, plan: Plan, editor: Editor, mover: Mover): void {
  try {
    editor.takeBack();
    mover.moveBack();
    finish(mh, plan.scratch);
  } catch {
    // The first error is the one to report.
  }
}

/** While the plan is pending it may need its scratch files, so they go last. */
function finish(mh: Mh, scratch: Iterable<string>): void {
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

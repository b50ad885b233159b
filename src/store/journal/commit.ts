/** From a change that has been described to one that is made. */
import type { Mh } from "../../profile/mh.ts";
import { hasCode } from "../../system/errors.ts";
import { lstat } from "../../system/files.ts";
import type { Folder } from "../folders/folder.ts";
import { discard } from "../scratch.ts";
import { MessageSet } from "../sequences/message-set.ts";
import { sequenceFilePath, type SequenceFiles } from "../sequences/sequence-file.ts";
import { difference, parseSequences } from "../sequences/sequence-text.ts";
import type { Staging } from "../staging.ts";
import { carryOut } from "./carry-out.ts";
import { applyEdit } from "./edits.ts";
import { keepPlan } from "./history.ts";
import { hasPendingPlan, recordPlan, UNWRITABLE } from "./journal.ts";
import {
  changesSomething,
  isOneStep,
  isSafeUnrecorded,
  type KnownFile,
  type Plan,
  type SequenceEdit,
} from "./plan.ts";
import { addFingerprints, FEW_FILES, identity } from "./recognition.ts";

export function commit(
  mh: Mh,
  plan: Plan,
  { files, staging, start }: { files: SequenceFiles; staging: Staging; start: number },
): void {
  addFingerprints(plan);
  if (isOneStep(plan)) {
    for (const edit of plan.edits.filter(changesSomething))
      applyEdit(mh, edit, files, { sync: false });
    if (plan.undoable) keepPlan(mh, plan);
    return;
  }
  staging.sync();
  plan.scratch = [...plan.scratch, ...staging.handOver()];
  carryOut(mh, plan, files, { journal: tryRecording(mh, plan) ? "new" : "none", start });
}

/** Delivering, filing and removing go on where the journal cannot be written, as on a full disk. */
function tryRecording(mh: Mh, plan: Plan): boolean {
  try {
    recordPlan(mh, plan);
    return true;
  } catch (error) {
    if (hasCode(error, UNWRITABLE) && isSafeUnrecorded(plan) && !hasPendingPlan(mh)) return false;
    discard(plan.scratch);
    throw error;
  }
}

export function editsOf(mh: Mh, folder: Folder): SequenceEdit[] {
  const { path, sequences, messages, listing, stored } = folder;
  const hasLost = !listing.messages.without(messages).isEmpty;
  const mayInherit = sequences.hasStaleMarks && messages !== listing.messages;
  const after = sequences.isEdited || hasLost || mayInherit ? sequences.format(messages) : stored;
  const edit = (kind: "public" | "private", file: string | undefined): SequenceEdit[] => {
    if (file === undefined) return [];
    const isPrivate = kind === "private";
    return [{ folder: path, file, isPrivate, before: stored[kind], after: after[kind] }];
  };
  return [
    ...edit("public", sequences.areAllPrivate ? undefined : sequenceFilePath(mh, path)),
    ...edit("private", mh.context.path),
  ];
}

/** The messages whose marks change, for `mmh undo` to find again. Those that move are known already. */
export function markedFiles({ moves, edits }: Plan, folders: readonly Folder[]): KnownFile[] {
  const paths = new Set<string>();
  for (const folder of folders) {
    const changes = edits
      .filter((edit) => edit.folder === folder.path && changesSomething(edit))
      .flatMap((edit) => {
        const [before, after] = [parseSequences(edit.before), parseSequences(edit.after)];
        return [...difference(before, after).values(), ...difference(after, before).values()];
      })
      .map((members) => members.within(folder.messages).within(folder.listing.messages))
      // A Previous-Sequence may change by a whole folder. A side effect is not worth a look at each.
      .filter(({ size }) => moves.length === 0 || size <= FEW_FILES);
    for (const number of MessageSet.union(changes)) paths.add(folder.pathOf(number));
  }
  if (paths.size > 0) for (const { from } of moves) paths.delete(from);
  return [...paths].flatMap((path) => {
    const stats = lstat(path);
    return stats ? { path, file: identity(stats) } : [];
  });
}

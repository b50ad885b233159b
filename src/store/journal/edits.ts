import { basename, dirname } from "node:path";
import { Context } from "../../profile/context.ts";
import type { Mh } from "../../profile/mh.ts";
import { privateSequences, withPrivateSequences } from "../sequences/private-sequences.ts";
import { isTorn, type SequenceFiles } from "../sequences/sequence-file.ts";
import { mergeSequences, renumberSequences } from "../sequences/sequence-text.ts";
import type { Plan, SequenceEdit } from "./plan.ts";

/** Stores new sequences, keeping what others have changed meanwhile. Doing it twice is harmless. */
export function applyEdit(
  mh: Mh,
  edit: SequenceEdit,
  files: SequenceFiles,
  options: { sync: boolean },
): void {
  const { folder, file, before, after } = edit;
  const merged = (current: string): string =>
    mergeSequences({ before, after, current }, mh.dialect.reservedNames.cur);

  if (edit.isPrivate) {
    const isOurs = file === mh.context.path;
    const context = isOurs ? mh.context : new Context(file, mh, mh.profile.dataLocking, mh.warn);
    context.edit((entries) =>
      withPrivateSequences(entries, folder, merged(privateSequences(entries, folder))),
    );
    context.save();
  } else {
    const mended = (current: string): string =>
      isTorn({ before, after, current }) ? after : merged(current);
    files.update(file, mended, options);
  }
}

export function reversed(edit: SequenceEdit): SequenceEdit {
  return { ...edit, before: edit.after, after: edit.before };
}

/** The plan's edits, with the marks of each diverted message on the number that it really got. */
export function followingDiversions({ moves, edits }: Plan): SequenceEdit[] {
  const diverted = moves.filter(({ planned }) => planned !== undefined);
  return edits.map((edit) => {
    const numbers = new Map(
      diverted
        .filter(({ to }) => dirname(to) === edit.folder)
        .map(({ planned = "", to }) => [Number(basename(planned)), Number(basename(to))]),
    );
    return { ...edit, after: renumberSequences(edit.after, numbers) };
  });
}

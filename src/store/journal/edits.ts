import { Context } from "../../profile/context.ts";
import type { Mh } from "../../profile/mh.ts";
import { exists, stat } from "../../system/files.ts";
import {
  aliasesIn,
  privateSequences,
  withPrivateSequences,
} from "../sequences/private-sequences.ts";
import { isTorn, type SequenceFiles } from "../sequences/sequence-file.ts";
import { mergeSequences } from "../sequences/sequence-text.ts";
import { recordAmendment } from "./journal.ts";
import { amended, isAlreadyStored, sight } from "./meanwhile.ts";
import { changesSomething, type Plan, type Recording, type SequenceEdit } from "./plan.ts";
import { CLOCK_TICK_MS } from "./recognition.ts";

/** Makes the edits of a plan, allowing for what other programs mark meanwhile. It can take them back. */
export class Editor {
  private readonly applied: SequenceEdit[] = [];

  constructor(
    private readonly mh: Mh,
    private readonly plan: Plan,
    private readonly files: SequenceFiles,
    private readonly run: { journal: Recording; start: number },
  ) {}

  /** Notes what others did while the first `moved` moves were done. False if they wrote nothing. */
  catchUp(moved: number): boolean {
    const written = this.plan.edits.filter((edit) => this.wasWritten(edit));
    this.withEach(written, (edit, current) => this.note(edit, current, moved));
    return written.length > 0;
  }

  applyAll(): void {
    const { mh, plan, files } = this;
    this.withEach(plan.edits, (edit, current) => {
      let due = amended(mh, plan, edit);
      const mayBeBegun = this.run.journal === "resumed" && current !== due.before;
      if (!mayBeBegun || !isTorn({ ...due, current })) {
        if (mayBeBegun && isAlreadyStored(plan, { ...due, current })) return;
        if (this.wasWritten(edit) && this.note(edit, current, plan.moves.length))
          due = amended(mh, plan, edit);
      }
      if (!changesSomething(due)) return;
      applyEdit(mh, due, files, { sync: true });
      this.applied.push(due);
    });
  }

  takeBack(): void {
    for (const edit of this.applied) {
      const reversed = { ...edit, before: edit.after, after: edit.before };
      applyEdit(this.mh, reversed, this.files, { sync: true });
    }
  }

  /** Gives `use` each edit with the text as it is now, which stays locked until `use` returns. */
  private withEach(
    edits: SequenceEdit[],
    use: (edit: SequenceEdit, current: string) => void,
  ): void {
    const { mh, files } = this;
    mh.context.refresh();
    // The user may have removed a folder between the crash and now.
    for (const edit of edits.filter(({ folder }) => exists(folder))) {
      const wasHeld = files.holds(edit.file);
      const current = edit.isPrivate
        ? privateSequences(contextOf(mh, edit).entries, edit.folder, aliasesIn(edit.before))
        : files.read(edit.file, "write");
      use(edit, current);
      if (!wasHeld) files.release(edit.file);
    }
  }

  /** The text would not tell: new mail may have just the number and marks of a message that has moved. */
  private wasWritten({ file }: SequenceEdit): boolean {
    return (stat(file)?.mtimeMs ?? -Infinity) > this.run.start - CLOCK_TICK_MS;
  }

  private note(edit: SequenceEdit, current: string, moved: number): boolean {
    const sighting = sight(this.mh, this.plan, edit, { current, moved });
    if (!sighting) return false;
    if (this.run.journal !== "none") recordAmendment(this.mh, sighting);
    (this.plan.sightings ??= []).push(sighting);
    return true;
  }
}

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
    const context = contextOf(mh, edit);
    const aliases = aliasesIn(before + after);
    context.edit((entries) => {
      const text = merged(privateSequences(entries, folder, aliases));
      return withPrivateSequences(entries, folder, text, aliases);
    });
    context.save();
  } else {
    const mended = (current: string): string =>
      isTorn({ before, after, current }) ? after : merged(current);
    files.update(file, mended, options);
  }
}

function contextOf(mh: Mh, { file }: SequenceEdit): Context {
  if (file === mh.context.path) return mh.context;
  return new Context(file, mh, mh.profile.dataLocking, mh.warn);
}

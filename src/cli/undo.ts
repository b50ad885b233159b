import { formatDate, localDate } from "../message/date.ts";
import type { Mh } from "../profile/mh.ts";
import { nameOfPath } from "../store/folders/names.ts";
import { listUndoable, skipLast, undoLast } from "../store/journal/undo.ts";

export function undo(mh: Mh, { list, skip }: { list?: boolean; skip?: boolean }): void {
  if (list) {
    for (const { description, time } of listUndoable(mh)) {
      mh.stdout.line(`${formatDate(localDate(new Date(time)))}  ${description}`);
    }
  } else if (skip) mh.stdout.line(`Skipped: ${skipLast(mh).description}`);
  else {
    const { description, displaced } = undoLast(mh);
    mh.stdout.line(`Undid: ${description}`);
    for (const [old, path] of displaced)
      mh.stdout.line(`${nameOfPath(mh, old)} is now ${nameOfPath(mh, path)}`);
  }
}

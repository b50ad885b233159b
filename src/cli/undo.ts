import { formatDate, localDate } from "../message/date.ts";
import type { Mh } from "../profile/mh.ts";
import { listUndoable, skipLast, undoLast } from "../store/journal/undo.ts";

export function undo(mh: Mh, { list, skip }: { list?: boolean; skip?: boolean }): void {
  if (list) {
    for (const { description, time } of listUndoable(mh)) {
      mh.stdout.line(`${formatDate(localDate(new Date(time)))}  ${description}`);
    }
  } else if (skip) mh.stdout.line(`Skipped: ${skipLast(mh).description}`);
  else mh.stdout.line(`Undid: ${undoLast(mh).description}`);
}

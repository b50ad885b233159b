import { formatDate, localDate } from "../message/date.ts";
import type { Mh } from "../profile/mh.ts";
import { listUndoable, undoLast } from "../store/undo.ts";

export function undo(mh: Mh, { list }: { list?: boolean }): void {
  if (!list) {
    mh.stdout.line(`Undid: ${undoLast(mh).description}`);
    return;
  }
  for (const { description, time } of listUndoable(mh)) {
    mh.stdout.line(`${formatDate(localDate(new Date(time)))}  ${description}`);
  }
}

import { basename, dirname } from "node:path";
import { messageHabits } from "../../profile/habits/messages.ts";
import type { Mh } from "../../profile/mh.ts";
import { below, lstat } from "../../system/files.ts";
import { changeStore } from "../change.ts";
import { ensureTrash } from "../folders/create.ts";
import { Staging } from "../staging.ts";
import { refileFiles } from "./refile.ts";

/**
 * Puts away a draft that has been sent: in the trash, or as `,name`. If what was sent is another
 * file, `built`, that becomes `,name` and the draft as it was typed `,name.orig`.
 */
export function retireDraft(mh: Mh, path: string, built?: string): void {
  if (messageHabits(mh.dialect).removesToTrash) {
    refileFiles(mh, [path], [ensureTrash(mh)]);
    changeStore(mh, (change) => change.remove(path));
    return;
  }

  const backup = below(dirname(path), `,${basename(path)}`);
  const typed = `${backup}.orig`;
  const staging = new Staging();
  const staged = built && staging.copy(built, dirname(path));
  changeStore(
    mh,
    (change) => {
      // The last sent draft gives way, but not what rmm may have left of a message.
      const wasSent = lstat(typed) !== undefined || !/^\d+$/.test(basename(path));
      if (wasSent) {
        for (const old of [backup, typed]) if (lstat(old)) change.remove(old);
        change.move(path, backup);
      } else {
        change.backUp(path);
      }
      if (!staged) return;
      change.move(backup, typed);
      change.move(staged, backup);
    },
    staging,
  );
}

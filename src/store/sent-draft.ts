import { basename, dirname } from "node:path";
import { folderHabits } from "../profile/habits/folders.ts";
import type { Mh } from "../profile/mh.ts";
import { below, lstat } from "../system/files.ts";
import { changeStore } from "./change.ts";
import { ensureFolder } from "./create.ts";
import { folderNamed } from "./folder-names.ts";
import { refileFiles } from "./refile.ts";
import { Staging } from "./staging.ts";

/**
 * Puts away a draft that has been sent: in the trash, or as `,name`. If what was sent is another
 * file, `built`, that becomes `,name` and the draft as it was typed `,name.orig`.
 */
export function retireDraft(mh: Mh, path: string, built?: string): void {
  if (folderHabits(mh.dialect).removesToTrash) {
    const trash = folderNamed(mh, mh.profile.get("Trash-Folder") || "trash");
    ensureFolder(mh, trash, true);
    refileFiles(mh, [path], [trash]);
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
      for (const old of wasSent ? [backup, typed] : []) if (lstat(old)) change.remove(old);
      if (wasSent) change.move(path, backup);
      else change.backUp(path);
      if (!staged) return;
      change.move(backup, typed);
      change.move(staged, backup);
    },
    staging,
  );
}

import { folderHabits } from "../profile/habits/folders.ts";
import type { Mh } from "../profile/mh.ts";
import { attempt, Exit, fail } from "../system/errors.ts";
import { exists, makeDirectory } from "../system/files.ts";
import { confirm } from "../system/questions.ts";
import { folderPath, inboxFolder } from "./folder-names.ts";

export function ensureMailRoot(mh: Mh): void {
  if (!exists(mh.root)) {
    if (!confirm(mh, `Your MH-directory "${mh.root}" doesn't exist; Create it? `)) {
      fail(`unable to access MH-directory "${mh.root}"`);
    }
    attempt(`unable to create ${mh.root}`, () => makeDirectory(mh.root, mh.profile.folderMode));
  }
  if (folderHabits(mh.dialect).createsInbox) ensureFolder(mh, inboxFolder(mh), true);
}

/** Creates a missing folder: always, never, or, if `create` is undefined, after asking. */
export function ensureFolder(mh: Mh, name: string, create?: boolean): void {
  const path = folderPath(mh, name);
  if (exists(path)) return;
  if (create === false) fail(`folder ${name} does not exist`);
  if (create === undefined && !confirm(mh, `Create folder "${path}"? `)) throw new Exit(1);
  attempt(`unable to create folder ${path}`, () => makeDirectory(path, mh.profile.folderMode));
}

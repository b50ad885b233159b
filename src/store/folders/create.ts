import { constants } from "node:fs";
import { folderHabits } from "../../profile/habits/folders.ts";
import type { Mh } from "../../profile/mh.ts";
import { attempt, Exit, fail } from "../../system/errors.ts";
import { access, exists, makeDirectory, stat } from "../../system/files.ts";
import { confirm } from "../../system/terminal/questions.ts";
import { folderNamed, folderPath, inboxFolder } from "./names.ts";

export function ensureMailRoot(mh: Mh): void {
  const stats = stat(mh.root);
  if (stats?.isDirectory() === false) fail(folderHabits(mh.dialect).wording.rootIsFile(mh.root));
  if (!stats) {
    if (!confirm(mh, `Your MH-directory "${mh.root}" doesn't exist; Create it? `)) {
      fail(`unable to access MH-directory "${mh.root}"`);
    }
    attempt(`unable to create ${mh.root}`, () => makeDirectory(mh.root, mh.profile.folderMode));
  }
  if (folderHabits(mh.dialect).createsInbox) ensureFolder(mh, inboxFolder(mh), true);
}

export function trashFolder(mh: Mh): string {
  return folderNamed(mh, mh.profile.get("Trash-Folder") || "trash");
}

/** Gives the name of the Trash-Folder, which is made if need be. */
export function ensureTrash(mh: Mh): string {
  const name = trashFolder(mh);
  ensureFolder(mh, name, true);
  return name;
}

/** Whether the folder exists, or the user agrees to create it. */
export function wantsFolder(mh: Mh, name: string): boolean {
  const path = folderPath(mh, name);
  return exists(path) || confirm(mh, `Create folder "${path}"? `);
}

/** The same as `ensureFolder`, but fails at once if something else has the folder's name. */
export function ensureDestination(mh: Mh, name: string, create?: boolean): void {
  ensureFolder(mh, name, create);
  const path = folderPath(mh, name);
  attempt(`unable to change directory to ${path}`, () => access(`${path}/.`, constants.X_OK));
}

/** Creates a missing folder: always, never, or, if `create` is undefined, after asking. */
export function ensureFolder(mh: Mh, name: string, create?: boolean): void {
  const path = folderPath(mh, name);
  if (exists(path)) return;
  if (create === false) fail(`folder ${name} does not exist`);
  if (create === undefined && !wantsFolder(mh, name)) throw new Exit(1);
  attempt(`unable to create folder ${path}`, () => makeDirectory(path, mh.profile.folderMode));
}

/** A folder's name is what follows the `+`: a path below the mail root, or an absolute one. */
import { resolve } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { below, exists } from "../../system/files.ts";

const CURRENT_FOLDER = "Current-Folder";

export function isFolderWord(word: string): boolean {
  return word.startsWith("+") || word.startsWith("@");
}

/** The folder that `+name` or `@name` stands for. With neither sign, as if with `+`. */
export function folderNamed(mh: Mh, word: string): string {
  if (/[\r\n]/.test(word)) fail("a folder's name cannot hold a line break");
  const name = (isFolderWord(word) ? word.slice(1) : word).replace(/(?<=.)\/+$/, "");
  if (word.startsWith("@")) {
    return nameOfPath(mh, resolve(folderPath(mh, currentFolder(mh)), `./${name}`));
  }
  return mh.dialect.dotFoldersUseCwd && /^\.\.?(\/|$)/.test(name) ? resolve(mh.cwd, name) : name;
}

export function folderPath(mh: Mh, name: string): string {
  return name === "" ? mh.root : below(mh.root, name);
}

/** The shortest name for the folder at `path`. */
export function nameOfPath(mh: Mh, path: string): string {
  return path.startsWith(`${mh.root}/`) ? path.slice(mh.root.length + 1) : path;
}

export function inboxFolder(mh: Mh): string {
  return mh.profile.get("Inbox")?.replace(/^\+|(?<=.)\/+$/g, "") || "inbox";
}

export function currentFolder(mh: Mh): string {
  return recordedFolder(mh) ?? inboxFolder(mh);
}

/** The current folder, if one has ever been chosen. */
export function recordedFolder(mh: Mh): string | undefined {
  const name = (mh.context.get(CURRENT_FOLDER) ?? mh.profile.get(CURRENT_FOLDER)) || undefined;
  // Scripts write the entry as they would the argument.
  return name?.startsWith("+") && !exists(folderPath(mh, name)) ? name.slice(1) : name;
}

export function setCurrentFolder(mh: Mh, name: string): void {
  mh.context.set(CURRENT_FOLDER, name);
}

/** Sorts a command's operands into its one `+folder`, if it has one, and the rest. */
export function splitOperands(
  mh: Mh,
  operands: readonly string[],
): { folder: string | undefined; rest: string[] } {
  const [word, another] = operands.filter(isFolderWord);
  if (another !== undefined) fail("only one folder at a time!");
  return {
    folder: word === undefined ? undefined : folderNamed(mh, word),
    rest: operands.filter((operand) => !isFolderWord(operand)),
  };
}

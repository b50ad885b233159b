/** The folders that `folder -push` has put aside. */
import type { Mh } from "../../profile/mh.ts";
import { attempt, fail } from "../../system/errors.ts";
import { realPath } from "../../system/files.ts";
import { words } from "../../system/text.ts";
import { currentFolder, folderPath, setCurrentFolder } from "./names.ts";

const FOLDER_STACK = "Folder-Stack";

export function folderStack(mh: Mh): string[] {
  return words(mh.context.get(FOLDER_STACK));
}

/** With no `name`, swaps the current folder and the top of the stack. */
export function pushFolder(mh: Mh, name: string | undefined): void {
  const stack = folderStack(mh);
  const target = name ?? stack.shift() ?? fail("no other folder");
  enter(mh, target, [currentFolder(mh), ...stack]);
}

export function popFolder(mh: Mh): void {
  const [top = fail("folder stack empty"), ...rest] = folderStack(mh);
  enter(mh, top, rest);
}

function enter(mh: Mh, name: string, stack: readonly string[]): void {
  const path = folderPath(mh, name);
  attempt(`unable to find folder ${path}`, () => realPath(path));
  if (stack.length > 0) mh.context.set(FOLDER_STACK, stack.join(" "));
  else mh.context.delete(FOLDER_STACK);
  setCurrentFolder(mh, name);
}

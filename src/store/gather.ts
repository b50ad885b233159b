import type { Mh } from "../profile/mh.ts";
import { stat } from "../system/files.ts";
import { ensureFolder } from "./create.ts";
import { readFolder } from "./open.ts";
import { refileFiles } from "./refile.ts";
import type { Selection } from "./selection.ts";

/** Links messages to the end of a folder, which is made if need be. Those already there are skipped. */
export function gatherMessages(mh: Mh, selections: readonly Selection[], name: string): void {
  ensureFolder(mh, name, true);
  const folder = readFolder(mh, name);
  const present = new Set(pathsOf({ folder, messages: folder.messages }).map(fileIdentity));
  const paths = selections.flatMap(pathsOf).filter((path) => !present.has(fileIdentity(path)));
  if (paths.length > 0) refileFiles(mh, paths, [name]);
}

export function pathsOf({ folder, messages }: Selection): string[] {
  return Array.from(messages, (number) => folder.pathOf(number));
}

/** The same for all the names of one file or directory. */
export function fileIdentity(path: string): string {
  const stats = stat(path);
  return stats ? `${stats.dev} ${stats.ino}` : path;
}

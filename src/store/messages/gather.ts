/** Keeping what a search has found: in sequences, or in a folder of links. */
import type { Mh } from "../../profile/mh.ts";
import { isNewFile } from "../../system/files.ts";
import { changeFolder } from "../change.ts";
import { ensureFolder } from "../folders/create.ts";
import { readFolder } from "../folders/open.ts";
import { pathsOf, type Selection } from "../sequences/selection.ts";
import { refileFiles } from "./refile.ts";

/** Puts a selection, which may be empty, in each of the sequences `names`. */
export function markMessages(
  mh: Mh,
  { folder, messages }: Selection,
  names: readonly string[],
  how: { zero: boolean; isPublic?: boolean },
): void {
  // In a folder with no match there may still be old members to clear away.
  const isStale = (name: string): boolean =>
    how.zero && name !== folder.sequences.curName && folder.sequences.has(name);
  const changing = messages.isEmpty ? names.filter(isStale) : names;
  if (changing.length === 0) return;
  changeFolder(mh, folder.name, ({ sequences }) => {
    for (const name of changing) sequences.add(name, messages, how);
  });
}

/** Links messages to the end of a folder, which is made if need be. No file goes in twice. */
export function gatherMessages(mh: Mh, selections: readonly Selection[], name: string): void {
  ensureFolder(mh, name, true);
  const folder = readFolder(mh, name);
  const present = pathsOf({ folder, messages: folder.messages });
  const paths = selections.flatMap(pathsOf).filter(isNewFile(present));
  if (paths.length > 0) refileFiles(mh, paths, [name]);
}

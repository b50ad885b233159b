import { dirname } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { attempt } from "../../system/errors.ts";
import { makeDirectory, rename } from "../../system/files.ts";
import { withStoreLock } from "../journal/store-lock.ts";
import { folderPath, recordedFolder, setCurrentFolder } from "./names.ts";

/** Renames a folder with all that is below it. */
export function renameFolder(mh: Mh, name: string, newName: string): void {
  const [from, to] = [folderPath(mh, name), folderPath(mh, newName)];
  withStoreLock(mh, () =>
    attempt(`unable to rename +${name} to +${newName}`, () => {
      makeDirectory(dirname(to), mh.profile.folderMode);
      rename(from, to);
    }),
  );
  followRename(mh, name, newName);
}

/** The context knows folders by their names: the current one, and those with private sequences. */
export function followRename(mh: Mh, name: string, newName: string): void {
  const [from, to] = [folderPath(mh, name), folderPath(mh, newName)];
  const renamed = (text: string, start: string, newStart: string): string =>
    `${text}/`.startsWith(`${start}/`) ? newStart + text.slice(start.length) : text;
  mh.context.edit((entries) =>
    entries.map((entry) => {
      const key = entry.name.replace(/(?<=^atr-[^/]+-)\/.*/s, (path) => renamed(path, from, to));
      return { ...entry, name: key };
    }),
  );
  const current = recordedFolder(mh);
  if (current !== undefined) setCurrentFolder(mh, renamed(current, name, newName));
  mh.context.save();
}

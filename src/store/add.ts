import { basename } from "node:path";
import type { Mh } from "../profile/mh.ts";
import { below } from "../system/files.ts";
import { changeStore } from "./change.ts";
import { folderPath } from "./folder-names.ts";
import type { Folder } from "./folder.ts";
import { runHook } from "./hooks.ts";
import { MessageSet } from "./message-set.ts";
import type { Staging } from "./staging.ts";

/** Within a change, takes the next `count` numbers at the end of a folder. */
export function claimNumbers(folder: Folder, count: number): number[] {
  let last = folder.messages.last;
  const numbers = Array.from({ length: count }, () => (last = folder.numberAfter(last)));
  folder.messages = folder.messages.with(MessageSet.of(numbers));
  return numbers;
}

/** Makes messages of staged files, as `placeMessages` does, then tells the add-hook. */
export function addMessages(...args: Parameters<typeof placeMessages>): number[] {
  const [mh, name] = args;
  const numbers = placeMessages(...args);
  announceAdditions(
    mh,
    numbers.map((number) => below(folderPath(mh, name), String(number))),
  );
  return numbers;
}

export function announceAdditions(mh: Mh, paths: readonly string[]): void {
  const events = paths.map((path) => [path]);
  runHook(mh, "add-hook", events);
}

/**
 * Makes messages of files staged in a folder's directory, and gives their numbers. `mark` may put
 * them in sequences, as part of the same change. When this returns, they are on the disk.
 */
export function placeMessages(
  mh: Mh,
  name: string,
  { staging, paths }: { staging: Staging; paths: readonly string[] },
  mark?: (folder: Folder, added: MessageSet) => void,
): number[] {
  const moves = changeStore(
    mh,
    (change) => {
      const folder = change.open(name);
      const numbers = claimNumbers(folder, paths.length);
      mark?.(folder, MessageSet.of(numbers));
      return paths.map((path, index) => change.move(path, folder.pathOf(numbers[index] ?? 0)));
    },
    staging,
  );
  return moves.map(({ to }) => Number(basename(to)));
}

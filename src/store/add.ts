import { basename } from "node:path";
import type { Mh } from "../profile/mh.ts";
import { changeStore } from "./change.ts";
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

/**
 * Makes messages of files staged in a folder's directory, and gives their numbers. `mark` may put
 * them in sequences, as part of the same change. When this returns, they are on the disk.
 */
export function addMessages(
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
  const events = moves.map(({ to }) => [to]);
  runHook(mh, "add-hook", events);
  return moves.map(({ to }) => Number(basename(to)));
}

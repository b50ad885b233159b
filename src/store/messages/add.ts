import { basename } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { type Change, changeStore } from "../change.ts";
import type { Folder } from "../folders/folder.ts";
import { MessageSet } from "../sequences/message-set.ts";
import type { Selection } from "../sequences/selection.ts";
import type { Staging } from "../staging.ts";

/** Within a change, takes the next `count` numbers at the end of a folder. */
export function claimNumbers(folder: Folder, count: number): number[] {
  let last = folder.messages.last;
  const numbers = Array.from({ length: count }, () => (last = folder.numberAfter(last)));
  folder.messages = folder.messages.with(MessageSet.of(numbers));
  return numbers;
}

interface StagedFiles {
  staging: Staging;
  paths: readonly string[];
}

type Marker = (added: Selection, change: Change) => void;

/**
 * Makes messages of files staged in a folder's directory, and gives their numbers. `mark` may put
 * them in sequences, as part of the same change. When this returns, they are on the disk.
 */
export function addMessages(
  mh: Mh,
  name: string,
  { staging, paths }: StagedFiles,
  mark?: Marker,
): number[] {
  const moves = changeStore(
    mh,
    (change) => {
      const folder = change.open(name);
      change.share(folder);
      const numbers = claimNumbers(folder, paths.length);
      const moves = paths.map((path, index) =>
        change.move(path, folder.pathOf(numbers[index] ?? 0)),
      );
      mark?.({ folder, messages: MessageSet.of(numbers) }, change);
      return moves;
    },
    staging,
  );
  return moves.map(({ to }) => Number(basename(to)));
}

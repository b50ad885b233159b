import { messageHabits } from "../../profile/habits/messages.ts";
import type { Mh } from "../../profile/mh.ts";
import { hasCode } from "../../system/errors.ts";
import { LINK_REFUSED } from "../../system/files.ts";
import { type Change, changeStore } from "../change.ts";
import type { Folder } from "../folders/folder.ts";
import { MessageSet } from "../sequences/message-set.ts";
import {
  describeSelection,
  pathsOf,
  type Request,
  type Selection,
  selectMessages,
  setPrevious,
} from "../sequences/selection.ts";
import { claimNumbers } from "./add.ts";

interface RefileOptions {
  /** What becomes of the original. With "leave" it has moved, but the caller will remove it. */
  source: "keep" | "leave" | "backUp" | "unlink";
  /** Whether each message keeps its number if that is free. */
  preserve?: boolean;
  /** Which sequences go with the messages: all, or those named. */
  retainSequences?: boolean | readonly string[];
}

/** Links or copies `file` into a folder. */
type Filer = (file: string, folder: Folder, number: number) => unknown;

/** Files messages in each of `destinations`, which must exist. Gives the originals. */
export function refileMessages(
  mh: Mh,
  request: Request,
  destinations: readonly string[],
  options: RefileOptions,
): Selection {
  return linkingOrCopying(mh, (change, file) => {
    const selection = selectMessages(mh, request, change);
    const { folder } = selection;
    // Set first, so that -retainsequences takes them along in nmh's order.
    setPrevious(mh, selection);
    for (const name of destinations) {
      const destination = change.open(name);
      if (destination !== folder) change.share(destination);
      for (const [number, assigned] of assignNumbers(mh, selection, destination, options))
        file(folder.pathOf(number), destination, assigned);
    }
    const description = `${describeSelection(mh, selection)} to +${destinations.join(" +")}`;
    if (options.source !== "leave") change.allowUndo(description);
    // Set again, in case the folder was one of the destinations.
    setPrevious(mh, selection);
    vacate(mh, change, selection, options.source);
    return selection;
  });
}

/** Files files from anywhere as new messages in each of `destinations`. They stay where they are. */
export function refileFiles(
  mh: Mh,
  paths: readonly string[],
  destinations: readonly string[],
): void {
  linkingOrCopying(mh, (change, file) => {
    for (const name of destinations) {
      const folder = change.open(name);
      const numbers = claimNumbers(folder, paths.length);
      setPrevious(mh, { folder, messages: MessageSet.of(numbers) });
      paths.forEach((path, index) => file(path, folder, numbers[index] ?? 0));
    }
  });
}

/** Only trying tells whether links are allowed. If not, that change is taken back and we copy. */
export function linkingOrCopying<T>(mh: Mh, describe: (change: Change, file: Filer) => T): T {
  const filing = (mayLink: boolean): T =>
    changeStore(mh, (change) =>
      describe(change, (file, folder, number) =>
        mayLink && change.isLinkable(file, folder)
          ? change.link(file, folder.pathOf(number))
          : change.copy(file, folder.pathOf(number)),
      ),
    );
  try {
    return filing(true);
  } catch (error) {
    if (!hasCode(error, LINK_REFUSED)) throw error;
    return filing(false);
  }
}

/** Chooses each message's number in `destination`, and marks it there. */
function assignNumbers(
  mh: Mh,
  { folder, messages }: Selection,
  destination: Folder,
  { preserve, retainSequences }: RefileOptions,
): Map<number, number> {
  const numbers = new Map<number, number>();
  let last = preserve ? 0 : destination.messages.last;
  for (const number of messages) {
    if (preserve) last = Math.max(last, number - 1);
    do last = destination.numberAfter(last);
    while (destination.messages.has(last));
    numbers.set(number, last);
  }
  const added = MessageSet.of(numbers.values());
  destination.messages = destination.messages.with(added);

  const keepsCur = Array.isArray(retainSequences);
  // The new sequences are listed in the order of their first messages.
  const retained = (retainSequences === true ? folder.sequences.names : retainSequences || [])
    .map((name) => ({ name, marked: folder.sequences.get(name).within(messages) }))
    .sort((a, b) => a.marked.first - b.marked.first);
  for (const { name, marked } of retained) {
    if (name === folder.sequences.curName || marked.isEmpty) continue;
    const isPublic = !folder.sequences.isPrivate(name);
    destination.sequences.add(name, marked.renumbered(numbers), { isPublic });
  }
  setPrevious(mh, { folder: destination, messages: added });
  // As in nmh, a folder that gets marks along with its messages is left with no current one.
  if (destination.sequences.isEdited && destination !== folder && !keepsCur)
    destination.sequences.cur = 0;
  return numbers;
}

function vacate(
  mh: Mh,
  change: Change,
  { folder, messages }: Selection,
  source: RefileOptions["source"],
): void {
  const staying = source === "keep" ? folder.messages : folder.messages.without(messages);
  const movesCur = source === "keep" || messageHabits(mh.dialect).refileMovesContext;
  if (movesCur && !staying.isEmpty) folder.sequences.cur = messages.last;
  if (source === "keep") return;
  for (const path of pathsOf({ folder, messages })) {
    if (source === "leave") change.left.add(path);
    else if (source === "backUp") change.backUp(path, { folder });
    else change.remove(path);
  }
  if (source !== "leave") folder.messages = staying;
}

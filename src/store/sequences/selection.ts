/** From a command's `[+folder] [msgs]` to messages, and what MH remembers of that choice. */
import type { ReservedName } from "../../profile/dialect.ts";
import { type Mh, warnOnce } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { type Change, changeSequences } from "../change.ts";
import type { Folder } from "../folders/folder.ts";
import { currentFolder, setCurrentFolder, splitOperands } from "../folders/names.ts";
import { readFolder } from "../folders/open.ts";
import { resolveLists } from "./message-list.ts";
import type { MessageSet } from "./message-set.ts";
import { problemWithName } from "./sequences.ts";

const LONGEST_DESCRIBED_LIST = 40;

/** Messages as the user named them. A change resolves this under its lock, never before. */
export interface Request {
  folder: string;
  lists: readonly string[];
}

export interface Selection {
  folder: Folder;
  messages: MessageSet;
}

export function parseRequest(
  mh: Mh,
  operands: readonly string[],
  { fallback }: { fallback: ReservedName },
): Request {
  const { folder = currentFolder(mh), rest } = splitOperands(mh, operands);
  return { folder, lists: rest.length > 0 ? rest : [mh.dialect.reservedNames[fallback]] };
}

/** Selects messages to read or, given a `change`, to alter. There is at least one. */
export function selectMessages(mh: Mh, request: Request, change?: Change): Selection {
  const folder = change ? change.open(request.folder) : readFolder(mh, request.folder);
  if (folder.messages.isEmpty) fail(`no messages in ${request.folder}`);
  return { folder, messages: resolveLists(mh, folder, request.lists) };
}

/** The same messages by number, for after a wait in which `cur` or `last` may have moved. */
export function pinned({ folder, messages }: Selection): Request {
  return { folder: folder.name, lists: messages.toString().split(" ") };
}

export function pathsOf({ folder, messages }: Selection): string[] {
  return Array.from(messages, (number) => folder.pathOf(number));
}

/** The command with its messages, such as `rmm +inbox 3 5-9`, for the history. */
export function describeSelection(mh: Mh, { folder, messages }: Selection): string {
  const numbers = messages.toString();
  const shown = numbers.length > LONGEST_DESCRIBED_LIST ? `(${messages.size} messages)` : numbers;
  return `${mh.name} +${folder.name} ${shown}`;
}

/** What to store beside the previous sequences: a new cur, and that the messages have been seen. */
interface Remembering {
  cur?: number;
  seen?: boolean;
}

/** For a command that only read its selection: sets the current folder and the previous sequences. */
export function rememberSelection(mh: Mh, selection: Selection, what?: Remembering): void {
  setCurrentFolder(mh, selection.folder.name);
  rememberMessages(mh, selection, what);
}

/** The same, leaving the current folder alone. */
export function rememberMessages(
  mh: Mh,
  { folder, messages }: Selection,
  { cur, seen = false }: Remembering = {},
): void {
  const remember = (target: Folder): void => {
    setPrevious(mh, { folder: target, messages });
    if (cur !== undefined && cur !== target.sequences.cur) target.sequences.cur = cur;
    if (seen) for (const name of unseenSequences(mh)) target.sequences.remove(name, messages);
  };
  // A trial on the copy in hand spares the lock when there is nothing to store.
  remember(folder);
  if (folder.sequences.isEdited) changeSequences(mh, folder.name, remember);
}

/** Makes the selection the content of each Previous-Sequence. */
export function setPrevious(mh: Mh, { folder, messages }: Selection): void {
  for (const name of usableNames(mh, folder, mh.profile.words("Previous-Sequence"))) {
    folder.sequences.set(name, messages);
  }
}

/** Adds new messages to each Unseen-Sequence. */
export function setUnseen(mh: Mh, { folder, messages }: Selection): void {
  for (const name of usableNames(mh, folder, unseenSequences(mh))) {
    folder.sequences.add(name, messages);
  }
}

/** A bad name in the profile must not stop a command, nor make a sequence that hides `all`. */
function usableNames(mh: Mh, { sequences }: Folder, names: readonly string[]): string[] {
  return names.filter((name) => {
    const problem = problemWithName(mh.dialect, name, sequences);
    if (problem) warnOnce(mh, problem);
    return !problem;
  });
}

export function unseenSequences(mh: Mh): string[] {
  return mh.profile.words("Unseen-Sequence");
}

/** Where a search looks: in one folder, or in many. */
import type { Mh } from "../profile/mh.ts";
import type { Folder } from "../store/folders/folder.ts";
import { currentFolder, folderNamed, folderPath, isFolderWord } from "../store/folders/names.ts";
import { readFolder } from "../store/folders/open.ts";
import { expandFolderGlob, foldersBelow, isFolderGlob, ROOT } from "../store/folders/tree.ts";
import { resolveLists } from "../store/sequences/message-list.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { parseRequest, type Selection, selectMessages } from "../store/sequences/selection.ts";
import { describeError, fail, FORBIDDEN, hasCode } from "../system/errors.ts";
import { isNewFile } from "../system/files.ts";
import { byBytes } from "../system/text.ts";

export interface Scope {
  /** In the order of `folders`. Each has a message. */
  selections: Selection[];
  /** Whether the user asked for several folders, however many there turned out to be. */
  isWide: boolean;
  /** Where the message of `-thread` is, if not in the current folder. */
  home?: string;
}

interface ScopeOptions {
  all?: boolean;
  recurse?: boolean;
  /** A folder that a search of several passes over. */
  except?: string;
  /** The message whose conversation is looked for. */
  thread?: string;
}

export function resolveScope(mh: Mh, operands: readonly string[], options: ScopeOptions): Scope {
  const named = operands.filter(isFolderWord).map((word) => folderNamed(mh, word));
  const isWide =
    Boolean(options.all) ||
    Boolean(options.recurse) ||
    named.length > 1 ||
    named.some((name) => isFolderGlob(mh, name));
  if (!isWide) {
    const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "all" }));
    return { selections: [selection], isWide };
  }
  const lists = operands.filter((operand) => !isFolderWord(operand));
  const isWhole = followsEverywhere(mh, named, options);
  const names = isWhole
    ? foldersToSearch(mh, [], { ...options, recurse: options.recurse ?? true })
    : foldersToSearch(mh, named, options);
  const selections = selectInEach(mh, names, lists);
  if (selections.length === 0) fail("no messages to search");
  return { selections, isWide, home: isWhole ? named[0] : undefined };
}

/** The messages of all folders, at any depth. */
export function everyFolder(mh: Mh): Selection[] {
  return selectInEach(mh, foldersToSearch(mh, [], { all: true, recurse: true }), []);
}

/** In `pick +inbox -thread 3 -all`, the folder only says which message 3 is meant. */
function followsEverywhere(mh: Mh, named: string[], { all, thread }: ScopeOptions): boolean {
  if (!all || thread === undefined || named.length > 1) return false;
  return named.every((name) => !isFolderGlob(mh, name) && !/^[+@/]/.test(thread));
}

/** `-all` and `-recurse` reach as far as they do for `folder`. */
function foldersToSearch(
  mh: Mh,
  named: string[],
  { all, recurse, except }: ScopeOptions,
): string[] {
  const depth = recurse ? Infinity : Number(all ?? false);
  const tops = named.length > 0 ? named : [all ? ROOT : currentFolder(mh)];
  const names = tops
    .flatMap((name) => expandFolderGlob(mh, name))
    .flatMap((name) => [name, ...foldersBelow(mh, name, { depth })])
    .filter((name) => name !== ROOT)
    .sort(inTreeOrder);

  // A folder that is reached by two names must not seem to hold copies of its own messages.
  const isNew = isNewFile(except === undefined ? [] : [folderPath(mh, except)]);
  return names.filter((name) => isNew(folderPath(mh, name)));
}

/** Each folder is followed by its own: `a`, `a/b`, `a-b`. */
function inTreeOrder(a: string, b: string): number {
  return byBytes(a.replaceAll("/", "\0"), b.replaceAll("/", "\0"));
}

/** A folder may lack what a list names, so long as some folder has it. */
function selectInEach(mh: Mh, names: string[], lists: string[]): Selection[] {
  let problem: string | undefined;
  const resolve = (folder: Folder, list: string): MessageSet => {
    try {
      return resolveLists(mh, folder, [list]);
    } catch (error) {
      problem ??= describeError(error);
      return MessageSet.EMPTY;
    }
  };
  const selections = names.flatMap((name) => {
    const folder = readUnlessForbidden(mh, name);
    if (!folder || folder.messages.isEmpty) return [];
    const found = lists.map((list) => resolve(folder, list));
    const messages = lists.length > 0 ? MessageSet.union(found) : folder.messages;
    return messages.isEmpty ? [] : { folder, messages };
  });
  return selections.length === 0 && problem !== undefined ? fail(problem) : selections;
}

function readUnlessForbidden(mh: Mh, name: string): Folder | undefined {
  try {
    return readFolder(mh, name);
  } catch (error) {
    if (!hasCode(error, FORBIDDEN)) throw error;
    mh.warn(`${describeError(error)}, continuing...`);
    return undefined;
  }
}

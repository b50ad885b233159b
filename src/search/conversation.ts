/** Following a conversation, in one folder or across many. */
import { basename, dirname } from "node:path";
import { readHeader } from "../message/header.ts";
import { type Source, withSource } from "../message/source.ts";
import { arrangeThreads, type ThreadFacts, threadFacts } from "../message/threads.ts";
import type { Mh } from "../profile/mh.ts";
import type { Folder } from "../store/folders/folder.ts";
import { currentFolder, folderNamed, isFolderWord } from "../store/folders/names.ts";
import { pathsOf, selectMessages } from "../store/sequences/selection.ts";
import { fail } from "../system/errors.ts";
import { readOrWarn } from "./candidate.ts";
import { idsOf } from "./index/entry.ts";
import { anyOf, wholeWord } from "./index/needs.ts";
import { type Message, Rounds } from "./index/rounds.ts";
import { everyFolder, type Scope } from "./scope.ts";

/** Past either, to read every header is quicker than to go on asking the index. */
const MOST_ROUNDS = 100;
const MOST_IDS = 2000;

export interface Member extends Message {
  /** How many messages it is below the start of its conversation. */
  depth: number;
}

interface Found {
  /** Undefined for a file that is in none of the folders. */
  message?: Message;
  facts: ThreadFacts;
}

/**
 * The conversations of the messages at `paths`, in the order for reading. Every message of the
 * folders counts, by default of all folders, since any may be the link between two others.
 */
export function conversationOf(
  mh: Mh,
  paths: readonly string[],
  folders = everyFolder(mh).map(({ folder }) => folder),
  { index = true } = {},
): Member[] {
  const wanted = new Map<string, Found>(
    paths.map((path) => [
      path,
      { message: messageAt(path, folders), facts: withSource(path, factsOf) },
    ]),
  );
  const selections = folders.map((folder) => ({ folder, messages: folder.messages }));
  const order = new Map(folders.map((folder, at) => [folder, at]));
  const others = linkedTo(mh, wanted, new Rounds(mh, selections, index)).sort(
    ({ message: a }, { message: b }) =>
      (order.get(a.folder) ?? 0) - (order.get(b.folder) ?? 0) || a.number - b.number,
  );

  // Each is numbered by its place here, so the wanted ones are the lowest.
  const all = [...wanted.values(), ...others];
  const entries = arrangeThreads(all.map(({ facts }, number) => ({ ...facts, number })));
  const roots = new Set(entries.flatMap(({ number, root }) => (number < wanted.size ? root : [])));
  return entries.flatMap(({ number, root, depth }) => {
    const message = all[number]?.message;
    return message && roots.has(root) ? { ...message, depth } : [];
  });
}

/** Reads at least the messages to which a chain of ids leads from the wanted ones. */
function linkedTo(mh: Mh, wanted: Map<string, Found>, rounds: Rounds): Required<Found>[] {
  const others: Required<Found>[] = [];
  const ids = new Set<string>();
  let linked = [...wanted.values()];
  for (let round = 0; !rounds.isOver; round++) {
    const known = ids.size;
    for (const { facts } of linked) for (const id of idsOf(facts)) ids.add(id);
    if (ids.size === known) break;
    const needs = [...ids].slice(known).map((id) => wholeWord("id", id));
    const isBeyond = round >= MOST_ROUNDS || ids.size > MOST_IDS;
    for (const message of rounds.next(isBeyond ? undefined : anyOf(needs))) {
      const path = message.folder.pathOf(message.number);
      const facts = !wanted.has(path) && readOrWarn(mh, path, factsOf);
      if (facts) others.push({ message, facts });
    }
    linked = others.filter(({ facts }) => idsOf(facts).some((id) => ids.has(id)));
  }
  return others;
}

function messageAt(path: string, folders: readonly Folder[]): Message | undefined {
  const number = Number(basename(path));
  const folder = folders.find((each) => each.messages.has(number) && each.pathOf(number) === path);
  return folder && { folder, number };
}

function factsOf(source: Source): ThreadFacts {
  return threadFacts(0, readHeader(source));
}

/** The paths of what `-thread word` matches. */
export function threadIn(mh: Mh, scope: Scope, word: string, index?: boolean): Set<string> {
  const folders = scope.selections.map(({ folder }) => folder);
  const members = conversationOf(mh, pathsNamed(mh, scope, word), folders, { index });
  return new Set(members.map(({ folder, number }) => folder.pathOf(number)));
}

/** `word` is a file's full path, `+folder/msgs`, or msgs in the folder that the scope starts from. */
function pathsNamed(mh: Mh, { selections: [first], isWide, home }: Scope, word: string): string[] {
  if (word.startsWith("/")) return [word];
  if (!isFolderWord(word)) {
    const folder = first && !isWide ? first.folder.name : (home ?? currentFolder(mh));
    return pathsOf(selectMessages(mh, { folder, lists: [word] }));
  }
  if (!word.includes("/")) fail(`-thread takes a message, such as ${word}/1`);
  const folder = folderNamed(mh, dirname(word));
  return pathsOf(selectMessages(mh, { folder, lists: [basename(word)] }));
}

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
import { everyFolder, type Scope } from "./scope.ts";

export interface Member {
  folder: Folder;
  number: number;
  /** How many messages it is below the start of its conversation. */
  depth: number;
}

/**
 * The conversations of the messages at `paths`, in the order for reading. Every message of the
 * folders counts, by default of all folders, since any may be the link between two others.
 */
export function conversationOf(
  mh: Mh,
  paths: readonly string[],
  folders = everyFolder(mh).map(({ folder }) => folder),
): Member[] {
  const wanted = [...new Set(paths)];
  // Each message is numbered by its place in `places`, where the wanted ones are the first.
  const read = (place: number) => (source: Source) => threadFacts(place, readHeader(source));
  const facts: ThreadFacts[] = wanted.map((path, place) => withSource(path, read(place)));
  const places: (Omit<Member, "depth"> | undefined)[] = wanted.map(() => undefined);
  const placeOf = new Map(wanted.map((path, place) => [path, place]));
  for (const folder of folders) {
    for (const number of folder.messages) {
      const path = folder.pathOf(number);
      const place = placeOf.get(path) ?? places.length;
      places[place] = { folder, number };
      const found = place >= wanted.length && readOrWarn(mh, path, read(place));
      if (found) facts.push(found);
    }
  }

  const entries = arrangeThreads(facts);
  const roots = new Set(
    entries.flatMap(({ number, root }) => (number < wanted.length ? root : [])),
  );
  return entries.flatMap(({ number, root, depth }) => {
    const place = places[number];
    return place && roots.has(root) ? { ...place, depth } : [];
  });
}

/** The paths of what `-thread word` matches. */
export function threadIn(mh: Mh, scope: Scope, word: string): Set<string> {
  const folders = scope.selections.map(({ folder }) => folder);
  const members = conversationOf(mh, pathsNamed(mh, scope, word), folders);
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

/** The tests that compare messages with each other: `-thread` and `-duplicates`. */
import { basename, dirname } from "node:path";
import { readHeader } from "../message/header.ts";
import { type Source, withSource } from "../message/source.ts";
import { arrangeThreads, type ThreadFacts, threadFacts } from "../message/threads.ts";
import type { Mh } from "../profile/mh.ts";
import { currentFolder, folderNamed, isFolderWord } from "../store/folders/names.ts";
import { digestOfBody, nameOf } from "../store/messages/identity.ts";
import { warningOrThrow } from "../store/messages/unreadable.ts";
import { pathsOf, selectMessages } from "../store/sequences/selection.ts";
import { fail } from "../system/errors.ts";
import type { Scope } from "./scope.ts";

/**
 * The paths of all that is in the conversations of the messages that `word` names. Every message of
 * the folders counts, selected or not, since it may be the link between two others.
 */
export function conversationOf(mh: Mh, scope: Scope, word: string): Set<string> {
  const wanted = new Set(pathsNamed(mh, scope, word));
  const others = scope.selections
    .flatMap(({ folder }) => pathsOf({ folder, messages: folder.messages }))
    .filter((path) => !wanted.has(path));
  const paths = [...wanted, ...others];
  // Each message is numbered by its place in `paths`, so the wanted ones are the lowest.
  const facts = paths.flatMap((path, index) => {
    const read = (source: Source): ThreadFacts => threadFacts(index, readHeader(source));
    return index < wanted.size ? withSource(path, read) : (readOrWarn(mh, path, read) ?? []);
  });

  const entries = arrangeThreads(facts);
  const roots = new Set(
    entries.filter(({ number }) => number < wanted.size).map(({ root }) => root),
  );
  const members = entries.filter(({ root }) => roots.has(root));
  return new Set(members.flatMap(({ number }) => paths[number] ?? []));
}

/**
 * The paths of the selected messages that repeat an earlier one. An id alone proves nothing, for
 * senders reuse them and the result may well be handed to `rmm`: the bodies must agree too.
 */
export function laterCopies(mh: Mh, { selections }: Scope): Set<string> {
  const alike = new Map<string, string[]>();
  for (const path of selections.flatMap(pathsOf)) {
    const key = readOrWarn(mh, path, (source) => nameOf(readHeader(source)));
    if (key === undefined) continue;
    const group = alike.get(key);
    if (group) group.push(path);
    else alike.set(key, [path]);
  }

  const copies = new Set<string>();
  for (const paths of alike.values()) {
    if (paths.length === 1) continue;
    const bodies = new Set<string>();
    for (const path of paths) {
      const digest = readOrWarn(mh, path, digestOfBody);
      if (digest === undefined) continue;
      if (bodies.has(digest)) copies.add(path);
      bodies.add(digest);
    }
  }
  return copies;
}

/** `word` is a file's full path, `+folder/msgs`, or msgs in the folder searched or else the current one. */
function pathsNamed(mh: Mh, { selections: [first], isWide }: Scope, word: string): string[] {
  if (word.startsWith("/")) return [word];
  if (!isFolderWord(word)) {
    const folder = first && !isWide ? first.folder.name : currentFolder(mh);
    return pathsOf(selectMessages(mh, { folder, lists: [word] }));
  }
  if (!word.includes("/")) fail(`-thread takes a message, such as ${word}/1`);
  const folder = folderNamed(mh, dirname(word));
  return pathsOf(selectMessages(mh, { folder, lists: [basename(word)] }));
}

function readOrWarn<T>(mh: Mh, path: string, read: (source: Source) => T): T | undefined {
  try {
    return withSource(path, read);
  } catch (error) {
    mh.warn(warningOrThrow(path, error));
    return undefined;
  }
}

/** Marking, filing and removing messages, each in its own way, as one change. */
import { messageHabits } from "../../profile/habits/messages.ts";
import type { Mh } from "../../profile/mh.ts";
import { below } from "../../system/files.ts";
import { plural } from "../../system/text.ts";
import type { Change } from "../change.ts";
import { announce } from "../changes.ts";
import { ensureDestination, ensureTrash } from "../folders/create.ts";
import type { Folder } from "../folders/folder.ts";
import { folderPath } from "../folders/names.ts";
import { readFolder } from "../folders/open.ts";
import { MessageSet } from "../sequences/message-set.ts";
import { type Selection, unseenSequences } from "../sequences/selection.ts";
import { claimNumbers } from "./add.ts";
import { linkingOrCopying } from "./refile.ts";
import { removalProgram, removeThrough } from "./remove.ts";

export interface Disposal {
  /** The message takes its marks along to these folders, which are made if need be. */
  refile: readonly string[];
  mark: readonly string[];
  seen: boolean;
  rmm: boolean;
}

export interface Fate {
  folder: string;
  number: number;
  disposal: Disposal;
}

/** `mmh undo` reverses all of it, but for what the profile's rmmproc does. */
export async function disposeOf(mh: Mh, fates: readonly Fate[]): Promise<void> {
  const program = removalProgram(mh, {});
  const usesTrash = !program && messageHabits(mh.dialect).removesToTrash;
  const isRemoved = ({ disposal }: Fate): boolean => disposal.rmm && disposal.refile.length === 0;
  const removed = fates.filter(isRemoved);
  const trash = usesTrash && removed.length > 0 ? [ensureTrash(mh)] : [];
  const targetsOf = (fate: Fate): readonly string[] =>
    isRemoved(fate) ? trash : fate.disposal.refile;
  for (const name of new Set(fates.flatMap(targetsOf))) ensureDestination(mh, name, true);
  if (!program && !usesTrash) {
    const pathOf = ({ folder, number }: Fate): string => below(folderPath(mh, folder), `${number}`);
    announce(mh, () => removed.map((fate) => ({ kind: "leaving", path: pathOf(fate) })));
  }

  linkingOrCopying(mh, (change, file) => {
    change.allowUndo(`${mh.name}: rules on ${plural(fates.length, "message")}`);
    const sources = grouped(fates, ({ folder }) => [change.open(folder)]);
    for (const [folder, all] of sources) {
      const here = all.filter(({ number }) => folder.messages.has(number));
      markAll(mh, folder, here);
      const bound = grouped(here, (fate) => targetsOf(fate).map((target) => change.open(target)));
      const kept = numbersOf(bound.get(folder) ?? []);
      bound.delete(folder);
      for (const [target, going] of bound) {
        if (!sources.has(target)) change.share(target);
        const numbers = follow(mh, { folder, messages: numbersOf(going) }, target);
        for (const [from, to] of numbers) file(folder.pathOf(from), target, to);
      }
      const gone = here.filter((fate) => (isRemoved(fate) ? !program : targetsOf(fate).length > 0));
      vacate(mh, change, { folder, messages: numbersOf(gone).without(kept) });
    }
  });

  if (!program) return;
  for (const [name, going] of grouped(removed, ({ folder }) => [folder])) {
    await removeThrough(mh, program, { folder: readFolder(mh, name), messages: numbersOf(going) });
  }
}

function markAll(mh: Mh, { sequences }: Folder, fates: readonly Fate[]): void {
  for (const [name, marked] of grouped(fates, ({ disposal }) => disposal.mark)) {
    sequences.add(name, numbersOf(marked));
  }
  const seen = numbersOf(fates.filter(({ disposal }) => disposal.seen));
  for (const name of unseenSequences(mh)) sequences.remove(name, seen);
}

/** Gives each message a number in `target`, and its marks there. */
function follow(mh: Mh, { folder, messages }: Selection, target: Folder): Map<number, number> {
  const claimed = claimNumbers(target, messages.size);
  const numbers = new Map(Array.from(messages, (number, index) => [number, claimed[index] ?? 0]));
  const { sequences } = folder;
  const local = [sequences.curName, ...mh.profile.words("Previous-Sequence")];
  for (const name of sequences.names) {
    const marked = sequences.get(name).within(messages);
    if (marked.isEmpty || local.includes(name)) continue;
    const isPublic = target.sequences.has(name) ? undefined : !sequences.isPrivate(name);
    target.sequences.add(name, marked.renumbered(numbers), { isPublic });
  }
  return numbers;
}

function vacate(mh: Mh, change: Change, { folder, messages }: Selection): void {
  const keepsBackups = messageHabits(mh.dialect).backsUpRefiled;
  for (const number of messages) {
    if (keepsBackups) change.backUp(folder.pathOf(number), { folder });
    else change.remove(folder.pathOf(number));
  }
  const staying = (folder.messages = folder.messages.without(messages));
  const { cur } = folder.sequences;
  // After `inc -rules`, `show` is to find the first new message that is still here.
  if (messages.has(cur))
    folder.sequences.cur = staying.between(cur, Infinity).first || staying.last;
}

function numbersOf(fates: readonly Fate[]): MessageSet {
  return MessageSet.of(fates.map(({ number }) => number));
}

function grouped<Key>(
  fates: readonly Fate[],
  keysOf: (fate: Fate) => readonly Key[],
): Map<Key, Fate[]> {
  const groups = new Map<Key, Fate[]>();
  for (const fate of fates) {
    for (const key of keysOf(fate)) {
      const group = groups.get(key);
      if (group) group.push(fate);
      else groups.set(key, [fate]);
    }
  }
  return groups;
}

/** Takes back what a plan did to a folder's sequences. Each mark goes by its message, not its number. */
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { lstat, stat } from "../../system/files.ts";
import type { Folder } from "../folders/folder.ts";
import { nameOfPath } from "../folders/names.ts";
import { MessageSet } from "../sequences/message-set.ts";
import {
  difference,
  formatSequences,
  mapSequences,
  parseSequences,
  type SequenceMap,
  withChanges,
} from "../sequences/sequence-text.ts";
import { journalPath } from "./journal.ts";
import { followingDiversions } from "./meanwhile.ts";
import { Numbering, numberIn } from "./numbering.ts";
import type { KnownFile, Move, Plan } from "./plan.ts";
import { hasFingerprint } from "./recognition.ts";

interface Undoing {
  /** The moves that reverse the plan's. */
  steps: readonly Move[];
  /** For a path from before the plan, where its file will be after those steps. */
  places: ReadonlyMap<string, string>;
  find: (known: KnownFile) => string | undefined;
  /** Whether marks were the whole of the command, and not a side effect. */
  isOnlyMarks: boolean;
}

export function restoreMarks(mh: Mh, folder: Folder, plan: Plan, undoing: Undoing): void {
  const done = new Numbering(folder.path, plan.moves);
  const undone = new Numbering(folder.path, undoing.steps);
  const { curName } = folder.sequences;
  const follow = follower(mh, folder, plan, undoing);

  const restored = (kind: "public" | "private"): string => {
    const present = parseSequences(folder.stored[kind]);
    const edit = plan.edits.find(
      ({ folder: path, isPrivate }) => path === folder.path && isPrivate === (kind === "private"),
    );
    const before = parseSequences(edit?.before ?? "");
    const after = parseSequences(edit ? followingDiversions(plan, edit) : "");
    const oldAfter = mapSequences(after, (members) => done.backwards(members));
    const changed = (a: SequenceMap, b: SequenceMap): SequenceMap =>
      mapSequences(difference(a, b), (members, name) =>
        name === curName ? MessageSet.EMPTY : follow(members.without(done.emptyBefore)),
      );
    const changes = { added: changed(before, oldAfter), removed: changed(oldAfter, before) };
    const kept = mapSequences(present, (members) =>
      undone.forwards(members.within(folder.listing.messages)),
    );
    // The sequences go back into their old order.
    const ordered = new Map([...mapSequences(before, () => MessageSet.EMPTY), ...kept]);

    // cur may name no message at all, and then it is just a number.
    const cur = (sequences: SequenceMap): MessageSet => sequences.get(curName) ?? MessageSet.EMPTY;
    const isUnmoved = cur(kept).isEmpty
      ? cur(present).last === cur(after).last
      : cur(kept).last === follow(cur(oldAfter), cur(oldAfter)).last;
    if (isUnmoved) ordered.set(curName, follow(cur(before), cur(before)));
    else if (cur(kept).isEmpty) ordered.set(curName, cur(present));
    return formatSequences(withChanges(ordered, changes, curName));
  };
  folder.replaceSequences(mh, { public: restored("public"), private: restored("private") });
}

/** Gives a function from the numbers that messages had before the plan to those that they will have. */
function follower(
  mh: Mh,
  folder: Folder,
  plan: Plan,
  { places, find, isOnlyMarks }: Undoing,
): (messages: MessageSet, otherwise?: MessageSet) => MessageSet {
  const marked = new Map(plan.marked?.map((known) => [known.path, known]));
  const placeOf = (path: string, isVital: boolean): string | undefined => {
    const known = marked.get(path);
    const place = places.get(path) ?? (known ? find(known) : ifUntouched(mh, plan, path));
    if (place !== undefined || !isVital) return place;
    if ((known ?? !plan.marked) && lstat(path)) fail(`${nameOfPath(mh, path)} has changed`);
    // It may only have been renumbered, and then no other that was known by its size can be trusted.
    if (known && plan.isCopy && !hasFingerprint(known.file))
      fail(`${nameOfPath(mh, path)} has gone`);
    return undefined;
  };
  return (messages, otherwise) => {
    // Where the marks were only a side effect, a message that cannot be found goes without.
    const isVital = isOnlyMarks && !otherwise;
    const numbers = [...messages].flatMap(
      (number) => numberIn(folder.path, placeOf(folder.pathOf(number), isVital) ?? "") ?? [],
    );
    return numbers.length === 0 && otherwise ? otherwise : MessageSet.of(numbers);
  };
}

/** With no identity to go by, a file's times show whether it has got its name since the plan. */
function ifUntouched(mh: Mh, plan: Plan, path: string): string | undefined {
  const stats = lstat(path);
  const time = (plan.undoable?.time ?? 0) + 1;
  if (!stats) return undefined;
  if (plan.marked) return stats.ctimeMs < time ? path : undefined;
  // Version 1 recorded no marked files. What mmh itself has renamed since, it has also put back.
  const isOld = Math.min(stats.birthtimeMs, stats.mtimeMs) < time;
  const isSettled = stats.ctimeMs <= (stat(journalPath(mh))?.mtimeMs ?? 0);
  return plan.isCopy || (isOld && isSettled) ? path : undefined;
}

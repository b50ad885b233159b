/**
 * nmh knows nothing of a plan. If it stores sequences while one is half done, it drops the marks of
 * the numbers that are empty just then, and its new marks are in the numbering of that moment.
 */
import type { Mh } from "../../profile/mh.ts";
import { below, lstat } from "../../system/files.ts";
import { MessageSet } from "../sequences/message-set.ts";
import {
  difference,
  formatSequences,
  mapSequences,
  parseSequences,
  type SequenceMap,
  withChanges,
} from "../sequences/sequence-text.ts";
import { Numbering, numberIn } from "./numbering.ts";
import type { Plan, SequenceEdit, Sighting } from "./plan.ts";
import { likeness } from "./recognition.ts";

/** What another program meant by leaving `current`, once `moved` moves were done. */
export function sight(
  mh: Mh,
  plan: Plan,
  edit: SequenceEdit,
  { current, moved }: { current: string; moved: number },
): Sighting | undefined {
  const known = sightingsOf(plan, edit).at(-1)?.text ?? edit.before;
  const unseen = mh.profile.words("Unseen-Sequence");
  const [old, present] = [parseSequences(known), parseSequences(current)];
  if (current === known && !unseen.some((name) => old.has(name))) return undefined;
  const past = new Numbering(edit.folder, plan.moves.slice(0, moved));
  const free = past.emptyAfter.with(
    new Numbering(edit.folder, plan.moves.slice(moved)).emptyBefore,
  );

  // New mail is unseen even if the message that had its number was too, which leaves no difference.
  const inHand = plan.moves[moved];
  const isNew = (number: number): boolean => {
    const path = below(edit.folder, String(number));
    if (path === inHand?.to && likeness({ path, file: inHand.file }, plan)) return false;
    return lstat(path) !== undefined;
  };
  const unchanged = mapSequences(old, (members, name) =>
    unseen.includes(name)
      ? members.without(MessageSet.of([...members.within(free)].filter(isNew)))
      : members,
  );
  const added = formatSequences(difference(present, unchanged));
  if (current === known && added === "") return undefined;

  const unreliable = past.touched.with(free);
  const removed = mapSequences(difference(old, present), (members) => members.without(unreliable));
  const index = plan.edits.indexOf(edit);
  return { edit: index, moved, text: current, added, removed: formatSequences(removed) };
}

/** The edit as it is still to be made: from the text last seen, to one with everybody's marks. */
export function amended(mh: Mh, plan: Plan, edit: SequenceEdit): SequenceEdit {
  let { before } = edit;
  let after = followingDiversions(plan, edit);
  for (const { moved, text, added, removed } of sightingsOf(plan, edit)) {
    const rest = new Numbering(edit.folder, plan.moves.slice(moved));
    // A mark on a number that is still to be filled is for whatever took that number first.
    const carried = (marks: string): SequenceMap =>
      mapSequences(parseSequences(marks), (members) => rest.forwards(members));
    const changes = { added: carried(added), removed: carried(removed) };
    after = formatSequences(
      withChanges(parseSequences(after), changes, mh.dialect.reservedNames.cur),
    );
    before = text;
  }
  return { ...edit, before, after };
}

/** An edit's `after`, with the marks of each diverted message on the number that it really got. */
export function followingDiversions({ moves }: Plan, { folder, after }: SequenceEdit): string {
  const numbers = new Map<number, number>();
  for (const { planned, to } of moves) {
    const number = planned && numberIn(folder, planned);
    if (number) numbers.set(number, numberIn(folder, to) ?? number);
  }
  if (numbers.size === 0) return after;
  return formatSequences(mapSequences(parseSequences(after), (marks) => marks.renumbered(numbers)));
}

/** Whether the crash came after the edit was made: what is there now is nearer to `after`. */
export function isAlreadyStored(plan: Plan, texts: SequenceEdit & { current: string }): boolean {
  const { emptyAfter } = new Numbering(texts.folder, plan.moves);
  const current = parseSequences(texts.current);
  const distance = (text: string): number =>
    [...difference(current, parseSequences(text)), ...difference(parseSequences(text), current)]
      .map(([, members]) => members.without(emptyAfter).size)
      .reduce((sum, size) => sum + size, 0);
  return distance(texts.after) < distance(texts.before);
}

function sightingsOf({ sightings = [], edits }: Plan, edit: SequenceEdit): Sighting[] {
  return sightings.filter((sighting) => edits[sighting.edit] === edit);
}

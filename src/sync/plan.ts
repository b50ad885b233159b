/** From the differences of all pairs to the steps that end them. It does no I/O. */
import { DELETED, merged, SEEN } from "./marks.ts";
import {
  type Difference,
  type Entry,
  groupBy,
  type Known,
  type Mark,
  type Pair,
  type RemoteMessage,
  type Step,
} from "./model.ts";

export interface Policy {
  /** The marks that have a sequence. */
  shared: number;
  /** In milliseconds. What arrived before it is left out of a folder's first download. */
  since?: number;
  /** Whether mail that has gone from here is fetched again, not deleted there. */
  restores?: boolean;
  /** Whether mailboxes are labels, so that the trash takes a message out of all of them. */
  hasLabels?: boolean;
  /** The messages that both sides have, by identity and by Gmail's name. */
  known: ReadonlyMap<string, Known>;
}

type With<Part extends keyof Difference> = Difference & Required<Pick<Difference, Part>>;

export function isNewHere(difference: Difference): difference is With<"file"> {
  const { file, entry } = difference;
  return file !== undefined && (!entry || (entry.uid < 0 && !entry.isTaken));
}

export function isNewThere(difference: Difference): difference is With<"remote"> {
  return !difference.entry && difference.remote !== undefined;
}

/** A client without MOVE copies a message, and may leave the original marked \Deleted. */
export function isGoneThere({ entry, remote }: Difference): boolean {
  return entry !== undefined && (!remote || (remote.flags & DELETED) !== 0);
}

export function planSteps(differences: readonly Difference[], policy: Policy): Step[] {
  const steps: Step[] = [];
  const keyOf = ({ entry, file, remote }: Difference): string | undefined =>
    (entry ?? file ?? remote)?.key;
  for (const [key, group] of groupBy(differences, keyOf)) {
    if (key !== undefined) planMessage(group, policy.known.get(key), policy, steps);
    else for (const { pair, remote } of group) if (remote) download(pair, remote, policy, steps);
  }
  return steps;
}

/** All the differences that concern one identity. Gone from one folder and new in another is a move. */
function planMessage(
  group: Difference[],
  known: Known | undefined,
  policy: Policy,
  steps: Step[],
): void {
  const newHere = group.filter(isNewHere);
  const newThere = group.filter(isNewThere);
  const kept = group.filter(
    (each): each is With<"entry" | "file"> => !isNewHere(each) && !!each.file,
  );
  const goneThere = kept.filter(isGoneThere);
  const goneHere = group.filter(
    (each): each is With<"entry" | "remote"> => !!each.entry && !!each.remote && !each.file,
  );
  const goneBoth = group.filter(({ file, remote }) => !file && !remote);
  /** How many copies the server has that were made, by us or another, from one that has gone here. */
  let copies = 0;

  // It reached the server unknown to us, and has left its folder here since.
  const hasArrived = (gone: Difference, there: Difference): boolean =>
    (gone.entry?.uid ?? 0) < 0 && isInOnePair(gone, there) && !gone.pair.isFirst;
  for (const [gone, { remote }] of takePairs(goneBoth, newThere, hasArrived)) {
    if (gone.entry) goneHere.push({ ...gone, entry: gone.entry, remote });
  }
  for (const [here, there] of takePairs(newHere, newThere, isInOnePair)) {
    const base = here.entry ?? goneBoth[0]?.entry ?? goneHere[0]?.entry;
    const flags = here.entry || !base ? here.file.flags : carried(goneBoth[0] ?? goneHere[0], here);
    steps.push({
      ...joined(here, there.remote, base, policy, flags),
      action: "mark",
      drops: [here],
    });
    if (there.remote.isProven) copies++;
  }
  const refile = (here: With<"file">, there: With<"remote">, base = here.entry): void => {
    const joining = { ...joined(here, there.remote, base, policy), drops: [here] };
    if (here.pair === there.pair) steps.push({ ...joining, action: "mark" });
    else steps.push({ ...joining, action: "refile", to: there.pair, there: there.remote.flags });
  };
  for (const fits of [isInOnePair, () => true]) {
    for (const [here, there] of takePairs(goneThere, newThere, fits)) refile(here, there);
  }
  let isMoving = false;
  for (const [from, here] of takePairs(goneHere, newHere, () => true)) {
    const joining = joined(here, from.remote, from.entry, policy, carried(from, here), 0);
    const there = joining.there & ~DELETED;
    steps.push({
      ...joining,
      there,
      action: "move",
      pair: from.pair,
      to: here.pair,
      drops: [from, here],
    });
    isMoving = true;
  }
  // It was filed differently on the two sides, and the server decides. Mail to oneself is two.
  const wasOne = ({ pair, entry }: Difference, there: Difference): boolean =>
    pair.isFirst
      ? !/trash|sent/.test(`${pair.role ?? ""} ${there.pair.role ?? ""}`)
      : goneBoth.length > 0 || entry !== undefined;
  for (const [here, there] of takePairs(newHere, newThere, wasOne)) {
    refile(here, there, here.entry ?? goneBoth[0]?.entry);
  }

  for (const here of kept) {
    if (here.remote && (!isGoneThere(here) || goneThere.includes(here))) {
      steps.push({ ...joined(here, here.remote, here.entry, policy), action: "mark" });
    } else if (goneThere.includes(here)) {
      steps.push({ action: "remove", pair: here.pair, file: here.file, drops: [here] });
    }
  }
  copies += newThere.filter(({ pair, remote }) => pair.role === "trash" && remote.isProven).length;
  for (const from of goneHere) {
    const { pair, remote, entry, parting = entry } = from;
    const hasOtherLabel = policy.hasLabels && known?.pair.role !== "trash" && known !== undefined;
    const isFinal = copies-- > 0 || pair.role === "trash" || hasOtherLabel;
    const marks = merged(entry.flags, parting.flags, remote.flags) & ~DELETED;
    if (policy.restores || entry.number === 0)
      steps.push({ action: "download", pair, remote, drops: [from] });
    else if (isFinal)
      steps.push({ action: "expunge", pair, remote, there: remote.flags, drops: [from] });
    else
      steps.push({
        action: "trash",
        pair,
        remote,
        there: stored(pair, marks, remote),
        drops: [from],
      });
  }
  for (const here of newHere) {
    steps.push(isMoving ? { action: "wait", pair: here.pair } : sentUp(here, known, policy));
  }
  for (const { pair, remote } of newThere) download(pair, remote, policy, steps);
  for (const gone of goneBoth) steps.push({ action: "forget", pair: gone.pair, drops: [gone] });
}

/** A message that the server has already is copied there. One that comes out of the trash is moved. */
function sentUp(here: With<"file">, known: Known | undefined, policy: Policy): Step {
  const { pair, file } = here;
  if (!known || known.pair === pair) {
    // With no Unseen-Sequence, MH takes all mail for read.
    const there = (file.flags & pair.writable) | (SEEN & ~policy.shared);
    return { action: "upload", pair, file, there, drops: [here] };
  }
  const { uid, flags, size, id } = known.entry;
  return {
    action: known.pair.role === "trash" ? "move" : "copy",
    pair: known.pair,
    to: pair,
    file,
    remote: { uid, flags, size, id },
    here: carried(known, here) & policy.shared,
    there: flags,
    drops: [here],
  };
}

function download(
  pair: Pair,
  remote: RemoteMessage,
  { since, known }: Policy,
  steps: Step[],
): void {
  const isOld = remote.uid < (pair.floor ?? 0) && (remote.time ?? Infinity) < (since ?? -Infinity);
  if (!isOld) steps.push({ action: "download", pair, remote, twin: known.get(remote.id ?? "") });
}

/** Merges the marks of a file and of the server's message. With no entry, a mark on either side holds. */
function joined(
  { pair, file }: With<"file">,
  remote: RemoteMessage,
  entry: Entry | undefined,
  { shared }: Policy,
  flags = file.flags,
  unknown = pair.unknown,
): Omit<Mark, "action"> {
  const base = entry?.flags ?? 0;
  const here = merged(base, (flags & ~unknown) | (base & unknown), remote.flags) & shared;
  const { size = entry?.size, id = entry?.id } = remote;
  const there = stored(pair, here, remote) | (remote.flags & DELETED);
  return { pair, file, remote: { uid: remote.uid, flags: remote.flags, size, id }, here, there };
}

/** The server's flags once it has been told of `marks`, not all of which it may keep. */
function stored({ writable }: Pair, marks: number, { flags }: RemoteMessage): number {
  return ((marks & writable) | (flags & ~writable)) & ~DELETED;
}

/** nmh's `refile` and `mv` leave a message's marks behind, which is not the same as removing them. */
function carried(from: Difference | undefined, { file }: With<"file">): number {
  const { pair, entry, parting } = from ?? {};
  if (parting?.isCarried) return file.flags;
  const last = parting?.flags ?? (entry?.flags ?? 0) | (SEEN & ~(pair?.unknown ?? 0));
  return (last & file.flags & SEEN) | ((last | file.flags) & ~SEEN);
}

function isInOnePair(a: Difference, b: Difference): boolean {
  return a.pair === b.pair;
}

/** Takes out of both lists, and gives, each of `some` with the first of `others` that fits it. */
function takePairs<A, B>(some: A[], others: B[], fits: (one: A, other: B) => boolean): [A, B][] {
  const pairs: [A, B][] = [];
  for (const one of some.splice(0)) {
    const index = others.findIndex((other) => fits(one, other));
    const [other] = index < 0 ? [] : others.splice(index, 1);
    if (other) pairs.push([one, other]);
    else some.push(one);
  }
  return pairs;
}

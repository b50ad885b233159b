/** From the differences of all pairs to the steps that end them. It does no I/O. */
import { groupBy } from "../system/grouping.ts";
import { isGoneHere, isGoneThere, isNewHere, isNewThere, type With } from "./compare.ts";
import { DELETED, SEEN } from "./marks.ts";
import { carried, joined, merged, stored } from "./merging.ts";
import type { Difference, Known, Step } from "./model.ts";

export interface Policy {
  /** The marks that have a sequence. */
  shared: number;
  /** In milliseconds. What arrived before it is left out of a folder's first download. */
  since?: number;
  /** Whether mail that has gone from here is fetched again, not deleted there. */
  restores?: boolean;
  /** Whether the state is from a backup, so that what seems new may not be. */
  wasRestored: boolean;
  /** Whether mailboxes are labels, so that the trash takes a message out of all of them. */
  hasLabels?: boolean;
  /** The messages that both sides have, by identity and by Gmail's name. */
  known: ReadonlyMap<string, Known>;
}

export function planSteps(differences: readonly Difference[], policy: Policy): Step[] {
  const keyOf = ({ entry, file, remote }: Difference): string | undefined =>
    (entry ?? file ?? remote)?.key;
  return [...groupBy(differences, keyOf)].flatMap(([key, group]) =>
    key === undefined
      ? group.filter(isNewThere).flatMap((there) => download(there, policy))
      : new Whereabouts(group, policy.known.get(key), policy).plan(),
  );
}

/** Where the copies of one message have gone and come. Each rule takes those that it explains. */
class Whereabouts {
  private readonly newHere: With<"file">[];
  private readonly newThere: With<"remote">[];
  private readonly goneHere: With<"entry" | "remote">[];
  private readonly goneThere: With<"file">[];
  private readonly goneBoth: Difference[];
  private readonly staying: With<"file">[];

  constructor(
    group: readonly Difference[],
    private readonly known: Known | undefined,
    private readonly policy: Policy,
  ) {
    const filed = group.filter((each): each is With<"file"> => !!each.file && !isNewHere(each));
    this.newHere = group.filter(isNewHere);
    this.newThere = group.filter(isNewThere);
    this.goneHere = group.filter(isGoneHere);
    this.goneThere = filed.filter(isGoneThere);
    this.goneBoth = group.filter(({ file, remote }) => !file && !remote);
    this.staying = filed.filter((each) => !isGoneThere(each));
  }

  plan(): Step[] {
    this.findArrived();
    const paired = takePairs(this.newHere, this.newThere, isInOnePair);
    const pairings = paired.map(([here, there]) => this.pair(here, there));
    const refiles = this.movedThere();
    const moves = this.movedHere();
    const settled = this.filedApart();
    const copies = [...paired.map(([, there]) => there), ...this.newThere.filter(isInTrash)];
    const proven = copies.filter(({ remote }) => remote.isProven).length;
    return [
      ...pairings,
      ...refiles,
      ...moves,
      ...settled,
      ...[...this.staying, ...this.goneThere].map((here) => this.keepOrRemove(here)),
      ...this.goneHere.map((from, index) => this.deletion(from, index < proven)),
      // A further copy is made in the next pass, from where the move has put the first.
      ...this.newHere.map((here) => (moves.length > 0 ? wait(here) : this.sendUp(here))),
      ...this.newThere.flatMap((there) => download(there, this.policy)),
      ...this.goneBoth.map((gone): Step => ({ action: "forget", pair: gone.pair, drops: [gone] })),
    ];
  }

  /** It reached the server without our hearing of it, and has left its folder here since. */
  private findArrived(): void {
    const hasArrived = (gone: Difference, there: Difference): boolean =>
      (gone.entry?.uid ?? 0) < 0 && isInOnePair(gone, there) && !gone.pair.isFirst;
    for (const [gone, { remote }] of takePairs(this.goneBoth, this.newThere, hasArrived)) {
      if (gone.entry) this.goneHere.push({ ...gone, entry: gone.entry, remote });
    }
  }

  /** Both sides have gained it in the same folder, perhaps by the same move. */
  private pair(here: With<"file">, { remote }: With<"remote">): Step {
    const from = here.entry ? undefined : (this.goneBoth[0] ?? this.goneHere[0]);
    const flags = from ? carried(from, here) : here.file.flags;
    const joining = joined(here, remote, (from ?? here).entry, this.policy.shared, flags);
    return { ...joining, action: "mark", drops: [here] };
  }

  private movedThere(): Step[] {
    return [isInOnePair, () => true]
      .flatMap((fits) => takePairs(this.goneThere, this.newThere, fits))
      .map(([here, there]) => this.refile(here, there));
  }

  private movedHere(): Step[] {
    return takePairs(this.goneHere, this.newHere, () => true).map(([from, here]) => {
      const joining = joined(
        here,
        from.remote,
        from.entry,
        this.policy.shared,
        carried(from, here),
        0,
      );
      const there = joining.there & ~DELETED;
      return {
        ...joining,
        there,
        action: "move",
        pair: from.pair,
        to: here.pair,
        drops: [from, here],
      };
    });
  }

  /** It was one message, and the server decides where it belongs. Mail to oneself is two. */
  private filedApart(): Step[] {
    const [gone] = this.goneBoth;
    const wasOne = ({ pair, entry }: Difference, there: Difference): boolean => {
      if (!pair.isFirst && (gone ?? entry)) return true;
      const isApart = [pair, there.pair].some(({ role }) => role === "trash" || role === "sent");
      return (pair.isFirst === true || this.policy.wasRestored) && !isApart;
    };
    return takePairs(this.newHere, this.newThere, wasOne).map(([here, there]) =>
      this.refile(here, there, here.entry ?? gone?.entry),
    );
  }

  private refile(
    here: With<"file">,
    { pair: to, remote }: With<"remote">,
    base = here.entry,
  ): Step {
    const joining = { ...joined(here, remote, base, this.policy.shared), drops: [here] };
    if (here.pair === to) return { ...joining, action: "mark" };
    return { ...joining, action: "refile", to, there: remote.flags };
  }

  /** One that is only marked \Deleted stays. */
  private keepOrRemove(here: With<"file">): Step {
    const { pair, file, remote, entry } = here;
    if (!remote) return { action: "remove", pair, file, drops: [here] };
    return { ...joined(here, remote, entry, this.policy.shared), action: "mark" };
  }

  /** With `isCopied`, the server has it elsewhere already, as after half a move. */
  private deletion(from: With<"entry" | "remote">, isCopied: boolean): Step {
    const { known, policy } = this;
    const { pair, remote, entry, parting = entry } = from;
    const step = { pair, remote, drops: [from] };
    if (policy.restores || entry.number === 0) return { ...step, action: "download" };
    const hasOtherLabel = policy.hasLabels && known && !isInTrash(known);
    if (isCopied || isInTrash(from) || hasOtherLabel)
      return { ...step, action: "expunge", there: remote.flags };
    const there = stored(pair, merged(entry.flags, parting.flags, remote.flags), remote);
    return { ...step, action: "trash", there };
  }

  /** A message that the server has already is copied there. One that comes out of the trash is moved. */
  private sendUp(here: With<"file">): Step {
    const { known, policy } = this;
    const { pair, file } = here;
    if (!known || known.pair === pair) {
      // With no Unseen-Sequence, MH takes all mail for read.
      const there = (file.flags & pair.writable) | (SEEN & ~policy.shared);
      return { action: "upload", pair, file, there, drops: [here] };
    }
    const { uid, flags, size, id } = known.entry;
    return {
      action: isInTrash(known) ? "move" : "copy",
      pair: known.pair,
      to: pair,
      file,
      remote: { uid, flags, size, id },
      here: carried(known, here) & policy.shared,
      there: flags,
      drops: [here],
    };
  }
}

function download({ pair, remote }: With<"remote">, { since, known }: Policy): Step[] {
  const isOld = remote.uid < (pair.floor ?? 0) && (remote.time ?? Infinity) < (since ?? -Infinity);
  return isOld ? [] : [{ action: "download", pair, remote, twin: known.get(remote.id ?? "") }];
}

function wait({ pair }: Difference): Step {
  return { action: "wait", pair };
}

function isInTrash({ pair }: Difference): boolean {
  return pair.role === "trash";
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

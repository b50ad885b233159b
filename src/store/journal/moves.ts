import { basename, dirname } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { explained, fail, hasCode } from "../../system/errors.ts";
import {
  below,
  isSameFile,
  link,
  LINK_REFUSED,
  lstat,
  rename,
  unlink,
} from "../../system/files.ts";
import { Progress } from "../../system/terminal/progress.ts";
import { nameOfPath } from "../folders/names.ts";
import { isScratchName } from "../scratch.ts";
import { messageNumber } from "../sequences/message-set.ts";
import { recordAmendment } from "./journal.ts";
import { divert, isRenumbering, type Move, type Plan, type Recording } from "./plan.ts";
import { haveSameContent, likeness, LIKENESS } from "./recognition.ts";

const PRIVATE_NAME = /\/[,.][^/]*$/;
/** A longer time between two moves means that we were stopped, or that the machine slept. */
const PAUSE_MS = 100;

/** Makes the moves of a plan, and can take them back. */
export class Mover {
  /** The move in hand. Those before it are done. */
  private index = 0;
  /** Whether another program has removed a file since the plan was made. */
  private hasMissedOne = false;
  /** Whether others have had time to alter the folders, so that each file must be checked. */
  private isWary = false;

  constructor(
    private readonly mh: Mh,
    private readonly plan: Plan,
    private readonly journal: Recording,
  ) {}

  get hasMovedAll(): boolean {
    return this.index === this.plan.moves.length;
  }

  /** At the start and after each pause, `haveOthersActed` is told how many moves are done. */
  moveAll(haveOthersActed: (moved: number) => boolean): void {
    const { moves } = this.plan;
    this.isWary = this.journal === "resumed";
    if (this.isWary) this.index = countDone(this.plan);
    const progress = new Progress(this.mh, { total: moves.length - this.index });
    let last = -Infinity;
    try {
      for (let move; (move = moves[this.index]); this.index++) {
        let now = Date.now();
        if (now - last > PAUSE_MS) {
          if (haveOthersActed(this.index)) this.isWary = true;
          now = Date.now();
        }
        last = now;
        if (!this.isWary || this.isStillWanted(move)) this.move(move);
        progress.advance();
      }
    } finally {
      progress.clear();
    }
  }

  moveBack(): void {
    for (const move of this.plan.moves.slice(0, this.index + 1).reverse()) {
      if (!this.holds(move.to, move) || move.from === move.to) continue;
      if (this.areOne(move.from, move.to)) unlink(move.to);
      else if (move === this.plan.moves[this.index] && this.holds(move.from, move)) continue;
      else if (!this.place({ ...move, from: move.to, to: move.from }))
        fail(`${move.from} is taken`);
    }
  }

  private isStillWanted(move: Move): boolean {
    // The missing file may be the copy for whose sake this one was to be thrown away.
    if (this.holds(move.from, move))
      return !(this.hasMissedOne && isScratchName(basename(move.to)));

    this.hasMissedOne = true;
    move.isMissed = true;
    // A message that was edited meanwhile stays where it is, and so must its marks.
    if (isRenumbering(move) && lstat(move.from) && !this.holds(move.to, move))
      this.divert(move.from);
    return false;
  }

  private divert(to: string): void {
    if (this.journal !== "none")
      recordAmendment(this.mh, { move: this.index, to: nameOfPath(this.mh, to) });
    divert(this.plan, this.index, to);
  }

  private move(move: Move): void {
    try {
      // Nobody delivers to the name of a backup or a scratch file, and the plan found it free just now.
      const isFree = !this.isWary && !move.keep && PRIVATE_NAME.test(move.to);
      if (isFree) rename(move.from, move.to);
      else
        while (move.from !== move.to && !this.place(move))
          this.divert(freeName(this.plan, move.to));
    } catch (error) {
      // Another program may remove a message from a folder that is being renumbered.
      if (hasCode(error, ["ENOENT"]) && isRenumbering(move) && !this.isStillWanted(move)) return;
      const what = move.keep ? "error linking" : "unable to rename";
      throw explained(`${what} ${move.from} to ${move.to}`, error);
    }
  }

  /** False if another file has the name. It links and unlinks, because rename would replace that file. */
  private place({ from, to, keep }: Move): boolean {
    try {
      link(from, to);
    } catch (error) {
      if (!keep && hasCode(error, LINK_REFUSED)) return renameIfFree(from, to);
      if (!hasCode(error, ["EEXIST"])) throw error;
      if (!this.areOne(from, to)) return false;
    }
    if (!keep) unlink(from);
    return true;
  }

  /** Copying a store makes two files of two links. */
  private areOne(a: string, b: string): boolean {
    return isSameFile(lstat(a), lstat(b)) || (this.plan.isCopy === true && haveSameContent(a, b));
  }

  /** What has been annotated may be renumbered, but it is no longer what was filed. */
  private holds(path: string, move: Move): boolean {
    const least = isRenumbering(move) ? LIKENESS.annotated : LIKENESS.content;
    return likeness({ path, file: move.file }, this.plan) >= least;
  }
}

/** The number of moves after which the folders would be most like what they are. */
function countDone(plan: Plan): number {
  const gain = (path: string, file: string): number =>
    lstat(path) ? likeness({ path, file }, plan) : -LIKENESS.content;
  let [done, best, score] = [0, 0, 0];
  plan.moves.forEach(({ from, to, file, keep }, index) => {
    score += gain(to, file) - (keep ? 0 : gain(from, file));
    // In a copy, a link whose unlink is still to come may happen to have the better time.
    if (score > best && (keep || !plan.isCopy || !haveSameContent(from, to)))
      [done, best] = [index + 1, score];
  });
  return done;
}

function renameIfFree(from: string, to: string): boolean {
  if (lstat(to)) return false;
  rename(from, to);
  return true;
}

/** A name in place of `taken` that is neither in use nor promised to another move. */
function freeName({ moves }: Plan, taken: string): string {
  const promised = new Set(moves.map(({ to }) => to));
  const number = messageNumber(basename(taken));
  for (let step = 1; ; step++) {
    const path = number ? below(dirname(taken), String(number + step)) : `${taken}.${step}`;
    if (!promised.has(path) && !lstat(path)) return path;
  }
}

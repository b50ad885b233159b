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
import { isScratchName } from "../scratch.ts";
import { messageNumber } from "../sequences/message-set.ts";
import { recordDiversion } from "./journal.ts";
import { divert, fits, identity, type Move, type Plan } from "./plan.ts";

const PRIVATE_NAME = /\/[,.][^/]*$/;

/** Whether the plan has just been recorded, was found after a crash, or could not be recorded. */
export type Recording = "new" | "resumed" | "none";

/** Makes the moves of a plan, and can take them back. */
export class Mover {
  /** The move in hand. Those before it are done. */
  private index = 0;
  /** Whether another program has removed a file since the plan was made. */
  private hasMissedOne = false;

  constructor(
    private readonly mh: Mh,
    private readonly plan: Plan,
    private readonly journal: Recording,
  ) {}

  private get isResumed(): boolean {
    return this.journal === "resumed";
  }

  get hasMovedAll(): boolean {
    return this.index === this.plan.moves.length;
  }

  moveAll(): void {
    const { moves } = this.plan;
    // Seen from the start, a name that a later move refilled with a link to the same file misleads.
    if (this.isResumed) this.index = moves.findLastIndex(isDone) + 1;
    const progress = new Progress(this.mh, { total: moves.length - this.index });
    try {
      for (let move; (move = moves[this.index]); this.index++) {
        if (!this.isResumed || this.isStillWanted(move)) this.move(move);
        progress.advance();
      }
    } finally {
      progress.clear();
    }
  }

  moveBack(): void {
    for (const move of this.plan.moves.slice(0, this.index + 1).reverse()) {
      if (!holds(move.to, move) || move.from === move.to) continue;
      if (isSameFile(lstat(move.from), lstat(move.to))) unlink(move.to);
      else if (!place({ ...move, from: move.to, to: move.from })) fail(`${move.from} is taken`);
    }
  }

  private isStillWanted(move: Move): boolean {
    // The missing file may be the copy for whose sake this one was to be thrown away.
    if (holds(move.from, move)) return !(this.hasMissedOne && isScratchName(basename(move.to)));

    this.hasMissedOne = true;
    // A message that was edited meanwhile stays where it is, and so must its marks.
    const isRenumbering =
      dirname(move.from) === dirname(move.to) && numberOf(move.to) && !move.keep;
    if (isRenumbering && numberOf(move.from) && lstat(move.from) && !holds(move.to, move))
      this.divert(move.from);
    return false;
  }

  private divert(to: string): void {
    if (this.journal !== "none") recordDiversion(this.mh, this.index, to);
    divert(this.plan, this.index, to);
  }

  private move(move: Move): void {
    try {
      // Nobody delivers to the name of a backup or a scratch file, and the plan found it free just now.
      const isFree = !this.isResumed && !move.keep && PRIVATE_NAME.test(move.to);
      if (isFree) rename(move.from, move.to);
      else while (!place(move)) this.divert(freeName(this.plan, move.to));
    } catch (error) {
      const what = move.keep ? "error linking" : "unable to rename";
      throw explained(`${what} ${move.from} to ${move.to}`, error);
    }
  }
}

function holds(path: string, { file }: Move): boolean {
  const stats = lstat(path);
  return stats !== undefined && fits(identity(stats), file);
}

function numberOf(path: string): number | undefined {
  return messageNumber(basename(path));
}

function isDone(move: Move): boolean {
  return !move.keep && holds(move.to, move) && !holds(move.from, move);
}

/** False if another file has the name. It links and unlinks, because rename would replace that file. */
function place(move: Move): boolean {
  const { from, to, keep } = move;
  try {
    link(from, to);
  } catch (error) {
    if (!keep && hasCode(error, LINK_REFUSED)) return renameIfFree(from, to);
    if (!hasCode(error, ["EEXIST"])) throw error;
    if (!isSameFile(lstat(from), lstat(to))) return false;
  }
  if (!keep) unlink(from);
  return true;
}

function renameIfFree(from: string, to: string): boolean {
  if (lstat(to)) return false;
  rename(from, to);
  return true;
}

/** A name in place of `taken` that is neither in use nor promised to another move. */
function freeName({ moves }: Plan, taken: string): string {
  const promised = new Set(moves.map(({ to }) => to));
  const number = numberOf(taken);
  for (let step = 1; ; step++) {
    const path = number ? below(dirname(taken), String(number + step)) : `${taken}.${step}`;
    if (!promised.has(path) && !lstat(path)) return path;
  }
}

/** Finished plans that `mmh undo` can reverse. Each is a file `done-N` beside `pending`. */
import type { Mh } from "../../profile/mh.ts";
import { attempt, hasCode, MISSING, tolerating } from "../../system/errors.ts";
import { readDirectory, readFile, rename, withFile, writeAll } from "../../system/files.ts";
import { discard } from "../scratch.ts";
import { formatPlan, journalPath, parsePlan, pendingPath, UNWRITABLE } from "./journal.ts";
import type { Plan } from "./plan.ts";

const LONGEST_HISTORY = 50;
const PREFIX = "done-";

/** The numbers of the entries, the latest first. */
export function historyNumbers(mh: Mh): number[] {
  return (tolerating(MISSING, () => readDirectory(journalPath(mh))) ?? [])
    .flatMap(({ name }) => (name.startsWith(PREFIX) && Number(name.slice(PREFIX.length))) || [])
    .sort((a, b) => b - a);
}

export function historyPath(mh: Mh, number: number): string {
  return journalPath(mh, PREFIX + String(number));
}

/** Gives undefined for an entry that a crash cut short. */
export function readHistory(mh: Mh, number: number): Plan | undefined {
  const path = historyPath(mh, number);
  const text = attempt(`unable to read ${path}`, () => readFile(path).toString());
  return parsePlan(mh, path, text);
}

/** Turns the pending plan, which is complete, into the latest entry. */
export function keepPendingPlan(mh: Mh): void {
  attempt(`unable to rename ${pendingPath(mh)}`, () => rename(pendingPath(mh), makeRoom(mh)));
}

/** For a plan of one step, which was never pending. The step stands even if this cannot be written. */
export function keepPlan(mh: Mh, plan: Plan): void {
  try {
    withFile(makeRoom(mh), "wx", (fd) => writeAll(fd, Buffer.from(formatPlan(mh, plan))));
  } catch (error) {
    if (!hasCode(error, [...MISSING, ...UNWRITABLE, "EIO"])) throw error;
  }
}

/** Drops the oldest entries, and gives the path for a new one. */
function makeRoom(mh: Mh): string {
  const numbers = historyNumbers(mh);
  discard(numbers.slice(LONGEST_HISTORY - 1).map((number) => historyPath(mh, number)));
  return historyPath(mh, (numbers[0] ?? 0) + 1);
}

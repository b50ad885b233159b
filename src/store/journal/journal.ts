/**
 * The file `pending` holds the plan being carried out, as lines of JSON: first the plan, then one
 * line for each amendment. It is only appended to, so a torn line is simply not there.
 */
import { fdatasyncSync } from "node:fs";
import type { Mh } from "../../profile/mh.ts";
import { attempt, fail, FORBIDDEN, hasCode, MISSING, tolerating } from "../../system/errors.ts";
import {
  below,
  exists,
  makeDirectory,
  readFile,
  stat,
  unlinkIfPresent,
  withFile,
  writeAll,
} from "../../system/files.ts";
import { parseJson } from "../../system/json.ts";
import { syncDirectory } from "../../system/sync.ts";
import { folderPath, nameOfPath } from "../folders/names.ts";
import { divert, mapPaths, type Plan, type Sighting } from "./plan.ts";
import { likeness } from "./recognition.ts";

const JOURNAL_DIRECTORY = ".mmh-journal";
const FORMAT_VERSION = 2;

/** The errors of a full disk, and of a mail root that the user may not write in. */
export const UNWRITABLE = [...FORBIDDEN, "ENOSPC", "EDQUOT"];

export function journalPath(mh: Mh, name = ""): string {
  return below(mh.root, name ? `${JOURNAL_DIRECTORY}/${name}` : JOURNAL_DIRECTORY);
}

export function makeJournal(mh: Mh): void {
  const directory = journalPath(mh);
  if (!exists(directory))
    attempt(`unable to create ${directory}`, () => makeDirectory(directory, 0o700));
}

export function pendingPath(mh: Mh): string {
  return journalPath(mh, "pending");
}

export function hasPendingPlan(mh: Mh): boolean {
  return exists(pendingPath(mh));
}

/** Paths are stored relative to the mail root, so that the store can be moved or restored. */
export function formatPlan(mh: Mh, plan: Plan): string {
  const stored = mapPaths(plan, (path) => nameOfPath(mh, path));
  return `${JSON.stringify({ version: FORMAT_VERSION, place: placeOfJournal(mh), ...stored })}\n`;
}

/** Gives undefined if the plan was cut short, in which case none of it was begun. */
export function parsePlan(mh: Mh, path: string, text: string): Plan | undefined {
  const [first, ...amendments] = text.split("\n").slice(0, -1).map(parseJson);
  if (first === undefined) return undefined;
  const { version, inode, place, ...stored } = first as Plan & Record<string, unknown>;
  if (version !== 1 && version !== FORMAT_VERSION)
    fail(`${path} was written by a later version of mmh`);

  const plan = mapPaths(stored, (name) => folderPath(mh, name));
  plan.isCopy = version === 1 ? seemsCopied(mh, plan, inode) : place !== placeOfJournal(mh);
  for (const line of amendments as (Diversion | Sighting | undefined)[]) {
    if (line && "move" in line) divert(plan, line.move, folderPath(mh, line.to));
    else if (line) (plan.sightings ??= []).push(line);
  }
  return plan;
}

interface Diversion {
  move: number;
  to: string;
}

/** A restored store may get its old inodes back, but no copy can have the lock's old ctime. */
function placeOfJournal(mh: Mh): string {
  const { ino = 0, ctimeMs = 0 } = stat(journalPath(mh, "lock")) ?? {};
  return `${ino}:${ctimeMs}`;
}

/** Version 1 recorded only the journal's inode. */
function seemsCopied(mh: Mh, { undoable, moves }: Plan, inode: unknown): boolean {
  if (inode !== stat(journalPath(mh))?.ino) return true;
  if (undoable) return (stat(journalPath(mh, "lock"))?.ctimeMs ?? 0) > undoable.time + 1;
  return !moves.some(({ from, to, file }) =>
    [from, to].some((path) => likeness({ path, file }, {})),
  );
}

export function readPendingPlan(mh: Mh): Plan | undefined {
  const path = pendingPath(mh);
  const bytes = attempt(`unable to read ${path}`, () => tolerating(MISSING, () => readFile(path)));
  return bytes && parsePlan(mh, path, bytes.toString());
}

/** If it fails, there is no new plan. */
export function recordPlan(mh: Mh, plan: Plan): void {
  try {
    makeJournal(mh);
    append(mh, "wx", formatPlan(mh, plan));
    attempt(`unable to write ${pendingPath(mh)}`, () => syncDirectory(journalPath(mh)));
  } catch (error) {
    if (!hasCode(error, ["EEXIST"])) clearPendingPlan(mh);
    throw error;
  }
}

export function recordAmendment(mh: Mh, amendment: Diversion | Sighting): void {
  // The first line end closes a torn line, if there is one.
  append(mh, "a", `\n${JSON.stringify(amendment)}\n`);
}

function append(mh: Mh, flags: string, text: string): void {
  attempt(`unable to write ${pendingPath(mh)}`, () =>
    withFile(pendingPath(mh), flags, (fd) => {
      writeAll(fd, Buffer.from(text));
      fdatasyncSync(fd);
    }),
  );
}

export function clearPendingPlan(mh: Mh): void {
  if (hasPendingPlan(mh))
    attempt(`unable to remove ${pendingPath(mh)}`, () => unlinkIfPresent(pendingPath(mh)));
}

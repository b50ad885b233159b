/** What `folder` does to each folder that it lists: count it, pack it, set its current message. */
import { constants } from "node:fs";
import type { Mh } from "../../profile/mh.ts";
import { attempt, describeError, fail, MhError } from "../../system/errors.ts";
import { access } from "../../system/files.ts";
import { type Figures, figuresOf, withSurvey } from "../cache/survey.ts";
import { packFolders } from "../messages/renumber.ts";
import { resolveLists } from "../sequences/message-list.ts";
import { rememberMessages } from "../sequences/selection.ts";
import type { Folder } from "./folder.ts";
import { folderPath, recordedFolder, setCurrentFolder } from "./names.ts";
import { readFolder } from "./open.ts";
import {
  expandFolderGlob,
  foldersBelow,
  readOnlyFolders,
  ROOT,
  tryReadFolder,
  type Walk,
} from "./tree.ts";

export interface FolderSummary {
  name: string;
  isCurrent: boolean;
  count: number;
  /** Each of these is 0 if there is none. */
  low: number;
  high: number;
  cur: number;
  hasOthers: boolean;
}

/** A folder that could not be read counts as empty. */
export function summarize(name: string, isCurrent: boolean, figures?: Figures): FolderSummary {
  const { count = 0, low = 0, high = 0, cur = 0, hasOthers = false } = figures ?? {};
  return { name, isCurrent, count, low, high, cur: low <= cur && cur <= high ? cur : 0, hasOthers };
}

export interface Visit {
  /** How many levels of subfolders to take in. */
  depth: number;
  /** If not, names are enough, and no folder is read. */
  needsFigures: boolean;
  pack?: boolean;
  onRenumbered?: (from: string, to: string) => void;
}

interface Target {
  name: string;
  /** What to make its current message. */
  message: string | undefined;
  /** Whether it becomes the current folder, unless it or `message` is at fault. */
  becomesCurrent: boolean;
}

/** Visits one folder, then those below it. */
export function visitFolder(mh: Mh, target: Target, visit: Visit): FolderSummary[] {
  const { name } = target;
  const { figures, isSound } = enter(mh, target, visit);
  if (isSound && target.becomesCurrent) setCurrentFolder(mh, name);

  // As in nmh, a fault in an empty folder ends -recurse.
  const hasFailed = visit.depth === Infinity && !isSound && !figures?.count;
  const packed = visit.pack && figures ? [name] : [];
  let others: FolderSummary[] = [];
  if (visit.depth === 0 || hasFailed) pack(mh, packed, visit);
  else {
    warnIfUnlistable(mh, name);
    others = visitEach(mh, name, visit, (walk) => foldersBelow(mh, name, walk), packed);
  }
  const latest = packed.length > 0 ? figuresOf(readFolder(mh, name)) : figures;
  return [summarize(name, true, latest), ...others];
}

/** Visits the folders that `glob` matches, or with none, the read-only and the top-level ones. */
export function visitFolders(mh: Mh, glob: string | undefined, visit: Visit): FolderSummary[] {
  return visitEach(mh, recordedFolder(mh), visit, (walk) => {
    // These are a level down already.
    const tree = (name: string): string[] => [
      name,
      ...foldersBelow(mh, name, { ...walk, depth: walk.depth - 1 }),
    ];
    if (glob !== undefined) return [...new Set(expandFolderGlob(mh, glob).flatMap(tree))];
    return [...readOnlyFolders(mh).flatMap(tree), ...foldersBelow(mh, ROOT, walk)];
  });
}

function visitEach(
  mh: Mh,
  current: string | undefined,
  visit: Visit,
  find: (walk: Walk) => string[],
  alsoPacked: readonly string[] = [],
): FolderSummary[] {
  return withSurvey(mh, (survey) => {
    const names = find({ depth: visit.depth, list: survey });
    const packed = new Set(visit.pack ? names.filter((name) => hasGaps(survey(name))) : []);
    pack(mh, [...alsoPacked, ...packed], visit);
    const figuresFor = (name: string): Figures | undefined => {
      const figures = packed.has(name) ? figuresOf(readFolder(mh, name)) : survey(name);
      if (!figures) warnOfUnreadable(mh, name);
      return figures;
    };
    return names.map((name) =>
      summarize(name, name === current, visit.needsFigures ? figuresFor(name) : undefined),
    );
  });
}

function enter(
  mh: Mh,
  { name, message }: Target,
  visit: Visit,
): { figures?: Figures; isSound: boolean } {
  if (!visit.needsFigures && message === undefined) return { isSound: true };
  const folder = tryReadFolder(mh, name);
  if (!folder) {
    warnOfUnreadable(mh, name);
    return { isSound: false };
  }
  const isSound = message === undefined || makeCurrent(mh, folder, message);
  return { figures: figuresOf(folder), isSound };
}

function hasGaps(figures: Figures | undefined): boolean {
  return figures !== undefined && figures.high > figures.count;
}

function pack(mh: Mh, names: readonly string[], { onRenumbered }: Visit): void {
  if (names.length === 0) return;
  for (const [from, to] of packFolders(mh, names)) onRenumbered?.(from, to);
}

/** As in nmh, a bad `message` is only a warning. */
function makeCurrent(mh: Mh, folder: Folder, message: string): boolean {
  try {
    const messages = resolveLists(mh, folder, [message]);
    if (messages.size > 1) fail("only one message at a time!, continuing...");
    rememberMessages(mh, { folder, messages }, { cur: messages.first });
    return true;
  } catch (error) {
    if (!(error instanceof MhError) || error.code) throw error;
    mh.warn(error.message);
    return false;
  }
}

function warnOfUnreadable(mh: Mh, name: string): void {
  mh.warn(`unable to read folder ${name}, continuing...`);
}

function warnIfUnlistable(mh: Mh, name: string): void {
  try {
    // The two spaces are nmh's.
    attempt(`unable to read directory  ${name}`, () =>
      access(folderPath(mh, name), constants.R_OK),
    );
  } catch (error) {
    mh.warn(`${describeError(error)}, continuing...`);
  }
}

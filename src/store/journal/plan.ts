/** All that one operation will do to the store. It is recorded before any of it is done. */
import { basename, dirname } from "node:path";
import { messageNumber } from "../sequences/message-set.ts";

/** The most that one write puts in a file all at once, or not at all. */
const ATOMIC_WRITE = 4096;

export interface Plan {
  /** The command that made it. */
  command: string;
  /** Done first, in order. */
  moves: Move[];
  /** Done second. Those that change nothing are there for undoing. */
  edits: SequenceEdit[];
  /** Done last, for they cannot be taken back. */
  overwrites: Overwrite[];
  /** Scratch files, to be removed once the plan is complete or given up. */
  scratch: string[];
  /** If given, the finished plan goes into the history. The time is in milliseconds since 1970. */
  undoable?: { description: string; time: number };
  /** The entry of the history that this plan reverses. */
  undoes?: number;
  /** For undoing: the messages that stay where they are, but whose marks change. */
  marked?: KnownFile[];
  /** What other programs were seen to do to the sequences while the plan was carried out. */
  sightings?: Sighting[];
  /** Whether the store has been copied or restored since, so that inodes and times prove nothing. */
  isCopy?: boolean;
}

/** Whether a plan has just been recorded, was found after a crash, or could not be recorded. */
export type Recording = "new" | "resumed" | "none";

export interface KnownFile {
  path: string;
  /** Its identity: see recognition.ts. */
  file: string;
}

/** The `text` that an `edit` found after `moved` moves, and the marks by which it differed. */
export interface Sighting {
  edit: number;
  moved: number;
  text: string;
  added: string;
  removed: string;
}

/** Gives a file a new name. It never replaces another file. */
export interface Move {
  from: string;
  to: string;
  /** The file's identity, so that no other is moved in its place. */
  file: string;
  /** Whether `from` stays as well, which makes this a link. */
  keep?: true;
  /** What `to` was to have been, until another program took that name. */
  planned?: string;
  /** The file of which this one is a copy. */
  original?: KnownFile;
  /** Whether it was left out, because another program had taken the file away. */
  isMissed?: true;
}

/** The public or the private sequences of one folder, in the format of a sequence file. */
export interface SequenceEdit {
  folder: string;
  /** The folder's sequence file, or the context. */
  file: string;
  isPrivate: boolean;
  before: string;
  after: string;
}

/** New content for a message that must keep its inode, because other folders link to it. */
export interface Overwrite {
  /** A scratch link to the message, which follows it wherever it is moved. */
  target: string;
  source: string;
}

export function changesSomething({ before, after }: SequenceEdit): boolean {
  return before !== after;
}

/** Whether no crash could leave the plan half done, so that it need not be recorded. */
export function isOneStep({ moves, edits, undoes }: Plan): boolean {
  const steps = edits.filter(changesSomething);
  const isAtomic = ({ isPrivate, before, after }: SequenceEdit): boolean =>
    isPrivate || Math.max(before.length, after.length) <= ATOMIC_WRITE;
  return moves.length === 0 && !undoes && steps.length <= 1 && steps.every(isAtomic);
}

/** Whether stopping half way would at worst leave a copy: no message changes its number or its text. */
export function isSafeUnrecorded({ moves, overwrites, undoes }: Plan): boolean {
  const vacated = moves.filter(({ from, keep }) => !keep && isMessage(from));
  const vacancies = new Set(vacated.map(({ from }) => from));
  const renumbers =
    vacated.some(({ to }) => isMessage(to)) || moves.some(({ to }) => vacancies.has(to));
  return !renumbers && overwrites.length === 0 && !undoes;
}

export function isRenumbering({ from, to, keep }: Move): boolean {
  return !keep && dirname(from) === dirname(to) && isMessage(from) && isMessage(to);
}

export function isMessage(path: string): boolean {
  return messageNumber(basename(path)) !== undefined;
}

/** Sends a move to another name, and has the file's later moves start from there. */
export function divert({ moves }: Plan, index: number, to: string): void {
  const move = moves[index];
  if (!move) return;
  const onward = moves.slice(index + 1).find(({ from }) => from === move.to);
  if (onward?.file === move.file) onward.from = to;
  move.planned ??= move.to;
  move.to = to;
}

/** The same plan, with `convert` applied to each path. */
export function mapPaths(plan: Plan, convert: (path: string) => string): Plan {
  return {
    ...plan,
    moves: plan.moves.map(({ from, to, file, keep, planned, original }) => ({
      from: convert(from),
      to: convert(to),
      file,
      keep,
      planned: planned && convert(planned),
      original: original && { ...original, path: convert(original.path) },
    })),
    edits: plan.edits.map((edit) => ({
      ...edit,
      folder: convert(edit.folder),
      file: convert(edit.file),
    })),
    overwrites: plan.overwrites.map(({ target, source }) => ({
      target: convert(target),
      source: convert(source),
    })),
    scratch: plan.scratch.map(convert),
    marked: plan.marked?.map(({ path, file }) => ({ path: convert(path), file })),
  };
}

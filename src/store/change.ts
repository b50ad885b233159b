/** The one way to alter folders. */
import { dirname } from "node:path";
import type { Mh } from "../profile/mh.ts";
import { fail, hasCode, MISSING, tolerating } from "../system/errors.ts";
import { exists, lstat, realPath } from "../system/files.ts";
import { Progress } from "../system/terminal/progress.ts";
import { announce, eventsOf, type StoreEvent } from "./changes.ts";
import { Folder } from "./folders/folder.ts";
import { folderPath } from "./folders/names.ts";
import { abandonedFiles } from "./folders/open.ts";
import { carryOut } from "./journal/carry-out.ts";
import { applyEdit } from "./journal/edits.ts";
import { keepPlan } from "./journal/history.ts";
import { hasPendingPlan, recordPlan, UNWRITABLE } from "./journal/journal.ts";
import {
  changesSomething,
  identity,
  isOneStep,
  isSafeUnrecorded,
  type Move,
  type Plan,
  type SequenceEdit,
} from "./journal/plan.ts";
import { withStoreLock } from "./journal/store-lock.ts";
import { discard, scratchPath } from "./scratch.ts";
import { sequenceFilePath, SequenceFiles } from "./sequences/sequence-file.ts";
import { Staging } from "./staging.ts";

/**
 * Lets `describe` say what is to change, then makes all of it happen or none, even across a crash.
 * The folders are locked throughout, so ask no question, run no program and read no folder inside.
 * Files that are slow to write can be put in `staging` beforehand.
 */
export function changeStore<T>(
  mh: Mh,
  describe: (change: Change) => T,
  staging = new Staging(),
): T {
  const files = new SequenceFiles(mh);
  try {
    staging.sync();
    const change = new Change(mh, files, staging);
    const result = withStoreLock(mh, () => {
      try {
        mh.context.refresh();
        const described = describe(change);
        change.commit();
        return described;
      } finally {
        files.release();
      }
    });
    announce(mh, () => change.events);
    return result;
  } finally {
    staging.discard();
  }
}

/** A change to one folder, such as to its sequences. */
export function changeFolder<T>(
  mh: Mh,
  name: string,
  describe: (folder: Folder, change: Change) => T,
): T {
  return changeStore(mh, (change) => describe(change.open(name), change));
}

interface Examined {
  identity: string;
  isFile: boolean;
  device: number;
}

export class Change {
  /** What is done outside the plan, in one step, and is still to be announced. */
  readonly direct: StoreEvent[] = [];
  /** The originals of links and copies that the caller will remove afterwards. */
  readonly left = new Set<string>();
  private readonly folders = new Map<string, Folder>();
  private readonly plan: Plan;
  /** Describing a large change takes a look at each file. */
  private readonly progress: Progress;
  private readonly examined = new Map<string, Examined>();
  /** The identity of each file that an earlier move will have put in place. */
  private readonly arrivals = new Map<string, string>();

  constructor(
    private readonly mh: Mh,
    private readonly files: SequenceFiles,
    readonly staging: Staging,
  ) {
    this.plan = { command: mh.name, moves: [], edits: [], overwrites: [], scratch: [] };
    this.progress = new Progress(mh, {});
  }

  /** Locks and reads a folder. Edits to its sequences, and to its `messages`, are part of the change. */
  open(name: string): Folder {
    const path = folderPath(this.mh, name);
    const key = tolerating([...MISSING, "EACCES"], () => realPath(path)) ?? path;
    const folder = this.folders.get(key) ?? new Folder(this.mh, name, this.files, "write");
    if (!this.folders.has(key)) discard(abandonedFiles(folder));
    this.folders.set(key, folder);
    return folder;
  }

  /** Once the change is made, the result's `to` tells where the file really went. */
  move(from: string, to: string): Readonly<Move> {
    return this.record({ from, to, file: this.identify(from) });
  }

  link(from: string, to: string): Readonly<Move> {
    return this.record({ from, to, file: this.identify(from), keep: true });
  }

  /** Puts a copy of `from` at `to`. */
  copy(from: string, to: string): Readonly<Move> {
    const original = { path: from, file: this.identify(from) };
    const staged = this.staging.copy(from, dirname(to));
    return this.record({ from: staged, to, file: this.identify(staged), original });
  }

  /** Renames N to `,N`. An older `,N` becomes `,N.1` or the like. */
  backUp(path: string, { keep = false } = {}): void {
    const nameStart = path.lastIndexOf("/") + 1;
    const backup = `${path.slice(0, nameStart)},${path.slice(nameStart)}`;
    if (exists(backup)) {
      let copy = 1;
      while (exists(`${backup}.${copy}`)) copy++;
      this.move(backup, `${backup}.${copy}`);
    }
    if (keep) this.link(path, backup);
    else this.move(path, backup);
  }

  /** Deletes a file, but only once all else is on the disk. */
  remove(path: string): void {
    this.plan.scratch.push(this.move(path, scratchPath(dirname(path))).to);
  }

  /** Gives a message the content of a staged file, under every name that the message has. */
  overwrite(path: string, staged: string): void {
    const target = this.link(path, scratchPath(dirname(path))).to;
    this.plan.scratch.push(target);
    this.plan.overwrites.push({ target, source: staged });
  }

  /** Lets `mmh undo` reverse this change, which must neither add new files nor overwrite any. */
  allowUndo(description: string): void {
    this.plan.undoable = { description, time: this.mh.now().getTime() };
  }

  /** Has this change take the entry that it reverses out of the history. */
  undoes(entry: number): void {
    this.plan.undoes = entry;
  }

  get events(): StoreEvent[] {
    return [...this.direct, ...eventsOf(this.plan, this.left)];
  }

  commit(): void {
    const { mh, plan, files, staging } = this;
    this.progress.clear();
    plan.edits = [...this.folders.values()].flatMap((folder) => this.editsOf(folder));
    if (isOneStep(plan)) {
      for (const edit of plan.edits.filter(changesSomething))
        applyEdit(mh, edit, files, { sync: false });
      if (plan.undoable) keepPlan(mh, plan);
      return;
    }
    staging.sync();
    plan.scratch = [...plan.scratch, ...staging.handOver()];
    carryOut(mh, plan, files, { journal: this.tryRecording() ? "new" : "none" });
  }

  /** Delivering, filing and removing go on where the journal cannot be written, as on a full disk. */
  private tryRecording(): boolean {
    const { mh, plan } = this;
    try {
      recordPlan(mh, plan);
      return true;
    } catch (error) {
      if (hasCode(error, UNWRITABLE) && isSafeUnrecorded(plan) && !hasPendingPlan(mh)) return false;
      discard(plan.scratch);
      throw error;
    }
  }

  /** Whether a link to the file at `path` could stand in `folder`. A symbolic link might point nowhere there. */
  isLinkable(path: string, folder: Folder): boolean {
    const { isFile, device } = this.examine(path);
    return isFile && device === this.examine(`${folder.path}/.`).device;
  }

  private identify(path: string): string {
    return this.arrivals.get(path) ?? this.examine(path).identity;
  }

  private examine(path: string): Examined {
    const known = this.examined.get(path);
    if (known) return known;
    const stats = lstat(path) ?? fail(`unable to read ${path}: No such file or directory`);
    const facts = { identity: identity(stats), isFile: stats.isFile(), device: stats.dev };
    this.examined.set(path, facts);
    return facts;
  }

  private record(move: Move): Move {
    this.arrivals.set(move.to, move.file);
    this.plan.moves.push(move);
    this.progress.advance();
    return move;
  }

  private editsOf({ path, sequences, messages, listing, stored }: Folder): SequenceEdit[] {
    const hasLost = !listing.messages.without(messages).isEmpty;
    const mayInherit = sequences.hasStaleMarks && messages !== listing.messages;
    const after = sequences.isEdited || hasLost || mayInherit ? sequences.format(messages) : stored;
    const edit = (kind: "public" | "private", file: string | undefined): SequenceEdit[] => {
      if (file === undefined) return [];
      const isPrivate = kind === "private";
      return [{ folder: path, file, isPrivate, before: stored[kind], after: after[kind] }];
    };
    return [
      ...edit("public", sequences.areAllPrivate ? undefined : sequenceFilePath(this.mh, path)),
      ...edit("private", this.mh.context.path),
    ];
  }
}

/** The one way to alter folders. */
import { dirname } from "node:path";
import type { Mh } from "../profile/mh.ts";
import { fail, MISSING, tolerating } from "../system/errors.ts";
import { exists, lstat, realPath } from "../system/files.ts";
import { Progress } from "../system/terminal/progress.ts";
import { announce, eventsOf, type StoreEvent } from "./changes.ts";
import { Folder } from "./folders/folder.ts";
import { folderPath } from "./folders/names.ts";
import { abandonedFiles } from "./folders/open.ts";
import { commit, editsOf, markedFiles } from "./journal/commit.ts";
import { isOneStep, type Move, type Plan } from "./journal/plan.ts";
import { identity } from "./journal/recognition.ts";
import { isBeingChanged, isStoreOccupied, withStoreLock } from "./journal/store-lock.ts";
import { discard, scratchPath } from "./scratch.ts";
import { sequenceFilePath, SequenceFiles, withSequenceFiles } from "./sequences/sequence-file.ts";
import { Staging } from "./staging.ts";

/**
 * Lets `describe` say what is to change, then makes all of it happen or none, even across a crash.
 * The store is locked throughout, so ask no question, run no program and read no folder inside.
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
        change.direct.push(...staging.stamped());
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

/** For what reading leaves behind, such as cur. It need not wait for a change to another folder. */
export function changeSequences(mh: Mh, name: string, describe: (folder: Folder) => void): void {
  const tryAlone = (files: SequenceFiles): Change | undefined => {
    mh.context.refresh();
    const change = new Change(mh, files, new Staging());
    const folder = change.open(name, { tidies: false });
    if (isBeingChanged(mh, folder.path)) return undefined;
    describe(folder);
    if (!isOneStep(change.finishedPlan())) return undefined;
    change.commit();
    return change;
  };
  const change = isStoreOccupied(mh) && withSequenceFiles(mh, tryAlone);
  if (change) announce(mh, () => change.events);
  else changeFolder(mh, name, describe);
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
  private readonly start = Date.now();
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
  open(name: string, { tidies = true } = {}): Folder {
    const path = folderPath(this.mh, name);
    const key = tolerating([...MISSING, "EACCES"], () => realPath(path)) ?? path;
    this.staging.enter(path);
    const folder = this.folders.get(key) ?? new Folder(this.mh, name, this.files, "write");
    if (tidies && !this.folders.has(key)) discard(abandonedFiles(folder));
    this.folders.set(key, folder);
    return folder;
  }

  /**
   * Lets other programs use a folder from which no message leaves. nmh lists a folder before it waits
   * for the lock, and then drops the marks of all that came meanwhile; this way, we merge its changes.
   */
  share({ path }: Folder): void {
    const file = sequenceFilePath(this.mh, path);
    if (file !== undefined) this.files.release(file);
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

  /** Renames N to `,N`. An older `,N` becomes `,N.1` or the like. Its `folder` spares a look for that. */
  backUp(path: string, { keep, folder }: { keep?: boolean; folder?: Folder } = {}): void {
    const nameStart = path.lastIndexOf("/") + 1;
    const backup = `${path.slice(0, nameStart)},${path.slice(nameStart)}`;
    const mayExist = folder?.listing.backups?.has(Number(path.slice(nameStart))) ?? true;
    if (mayExist && exists(backup)) {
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

  finishedPlan(): Plan {
    const { mh, plan } = this;
    const folders = [...this.folders.values()];
    plan.edits = folders.flatMap((folder) => editsOf(mh, folder));
    if (plan.undoable) plan.marked = markedFiles(plan, folders);
    return plan;
  }

  commit(): void {
    const { mh, files, staging, start } = this;
    this.progress.clear();
    commit(mh, this.finishedPlan(), { files, staging, start });
  }

  /** Whether a link to the file at `path` could stand in `folder`. A symbolic link might point nowhere there. */
  isLinkable(path: string, folder: Folder): boolean {
    const { isFile, device } = this.examine(path);
    return isFile && device === folder.device;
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
}

/** What `inc` has taken from a drop that keeps its mail. Each drop has a file in `.mmh-taken`. */
import { chunksOf, type Source } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { type Change, changeStore } from "../../store/change.ts";
import { listDirectory } from "../../store/folders/directory.ts";
import { folderPath } from "../../store/folders/names.ts";
import { withStoreLock } from "../../store/journal/store-lock.ts";
import { abandonedAmong, discard } from "../../store/scratch.ts";
import { attempt, fail, MISSING, tolerating } from "../../system/errors.ts";
import { below, exists, makeDirectory, readFile } from "../../system/files.ts";
import { library } from "../../system/libraries.ts";
import { type LockedFile, openLocked } from "../../system/lock.ts";
import type { DropOptions } from "./arrivals.ts";

const DIRECTORY = ".mmh-taken";
const FORMAT_VERSION = 1;

interface Stored {
  version: number;
  /** For whoever looks. */
  drop: string;
  /** The id of each message, and the folder that it went to. */
  taken: [id: string, folder: string][];
}

/** Undefined for a drop that is to be emptied, and has never been left full. Close it after. */
export function openLedger(mh: Mh, drop: string, options: DropOptions): Ledger | undefined {
  const directory = below(mh.root, DIRECTORY);
  if (options.truncate && !exists(directory)) return undefined;
  const path = below(directory, digest([Buffer.from(drop)]));
  if (options.truncate && !exists(path)) return undefined;
  attempt(`unable to create ${directory}`, () => makeDirectory(directory, 0o700));
  // A second inc must see what the first has taken.
  const how = { method: mh.profile.dataLocking, intent: "create", mode: 0o600 } as const;
  const lock = openLocked(mh, `${path}.busy`, how);
  try {
    // The store's lock is had only once an interrupted inc is complete, and with it the file.
    const taken = withStoreLock(mh, () => {
      const { scratch } = listDirectory(directory);
      discard(abandonedAmong(scratch).map((name) => below(directory, name)));
      return readTaken(path);
    });
    return new Ledger(mh, { drop, directory, path, lock, ...options }, taken);
  } catch (error) {
    lock.release();
    throw error;
  }
}

/** The id of a message that has no other. */
export function contentId(message: Source): string {
  return `#${digest(chunksOf(message))}`;
}

export class Ledger {
  private readonly added = new Map<string, string>();
  private isEdited = false;
  private isClosed = false;

  constructor(
    private readonly mh: Mh,
    private readonly file: DropOptions &
      Record<"drop" | "directory" | "path", string> & { lock: LockedFile },
    private readonly taken: Map<string, string>,
  ) {}

  /** Whether an earlier run brought it. Before a drop is emptied, a trial in another folder does not count. */
  has(id: string): boolean {
    const { truncate, folder } = this.file;
    if (!truncate) return this.taken.has(id);
    return this.taken.get(id) === folder && exists(folderPath(this.mh, folder));
  }

  add(id: string): void {
    this.added.set(id, this.file.folder);
    this.isEdited = true;
  }

  /** Forgets the messages that have left the drop, for another may be given the same id. */
  forget(hasLeft: (id: string) => boolean): void {
    for (const ids of [this.taken, this.added]) {
      for (const id of [...ids.keys()].filter(hasLeft)) this.isEdited = ids.delete(id);
    }
  }

  /** Within the change that adds the messages, so that no crash can leave one without the other. */
  saveWith(change: Change): void {
    const { drop, directory, path } = this.file;
    const stored: Stored = { version: FORMAT_VERSION, drop, taken: [...this.taken, ...this.added] };
    const text = Buffer.from(`${JSON.stringify(stored)}\n`);
    if (exists(path)) change.remove(path);
    if (stored.taken.length > 0) change.move(change.staging.write(directory, [text], 0o600), path);
    this.isEdited = false;
  }

  save(): void {
    if (this.isEdited) changeStore(this.mh, (change) => this.saveWith(change));
  }

  /** Forgets what has now been `removed` from the drop, and lets the next `inc` in. */
  finish(removed: Iterable<string>): void {
    const ids = new Set(removed);
    this.forget((id) => ids.has(id));
    this.save();
    this.close();
  }

  close(): void {
    if (!this.isClosed) this.file.lock.release();
    this.isClosed = true;
  }
}

function readTaken(path: string): Map<string, string> {
  const bytes = attempt(`unable to read ${path}`, () => tolerating(MISSING, () => readFile(path)));
  if (!bytes) return new Map();
  let version: number;
  try {
    const stored = JSON.parse(bytes.toString()) as Stored;
    version = stored.version;
    if (version === FORMAT_VERSION) return new Map(stored.taken);
  } catch {
    version = 0;
  }
  if (version > FORMAT_VERSION) fail(`${path} was written by a later version of mmh`);
  return fail(`${path} is damaged; remove it to take all the mail again`);
}

function digest(chunks: Iterable<Buffer>): string {
  const hash = library.crypto().createHash("sha256");
  for (const chunk of chunks) hash.update(chunk);
  return hash.digest("hex").slice(0, 24);
}

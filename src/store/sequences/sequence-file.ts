/** A folder's public sequences. The file keeps its inode, because nmh locks the inode. */
import { constants, fdatasyncSync, fstatSync, ftruncateSync } from "node:fs";
import type { Mh } from "../../profile/mh.ts";
import { attempt, tolerating } from "../../system/errors.ts";
import {
  allows,
  below,
  readAt,
  readFile,
  replaceFile,
  stat,
  writeAll,
} from "../../system/files.ts";
import { type Intent, type LockedFile, openLocked } from "../../system/lock.ts";
import { decodeTextFile, toBytes } from "../../system/text.ts";

/** Far below the usual limit on open files. An edit to a file that was let go is merged into it. */
const MOST_HELD = 64;

/** Undefined if the profile asks for private sequences only. */
export function sequenceFileName(mh: Mh): string | undefined {
  return mh.profile.get("mh-sequences") || undefined;
}

export function sequenceFilePath(mh: Mh, folderPath: string): string | undefined {
  const name = sequenceFileName(mh);
  return name ? below(folderPath, name) : undefined;
}

export function withSequenceFiles<T>(mh: Mh, use: (files: SequenceFiles) => T): T {
  const files = new SequenceFiles(mh);
  try {
    return use(files);
  } finally {
    files.release();
  }
}

/** The sequence files that one piece of work has locked. A file is locked when first used. */
export class SequenceFiles {
  private readonly held = new Map<string, LockedFile>();

  constructor(private readonly mh: Mh) {}

  /** The text of the file; a missing one is empty. So is one that its owner keeps from a reader. */
  read(path: string, intent: Exclude<Intent, "create">): string {
    const fd = tolerating(intent === "read" ? ["EACCES"] : [], () => this.lock(path, intent));
    return fd === undefined ? "" : attempt(`unable to read ${path}`, () => decodeTextFile(all(fd)));
  }

  /** Replaces the text with what `edit` makes of it. If that fails, puts the old bytes back. */
  update(path: string, edit: (current: string) => string, { sync }: { sync: boolean }): void {
    const fd = this.lock(path, "create");
    if (fd === undefined) return;
    attempt(`unable to write ${path}`, () => {
      const old = all(fd);
      try {
        overwrite(fd, padded(edit(decodeTextFile(old)), old.length));
        if (sync) fdatasyncSync(fd);
      } catch (error) {
        overwrite(fd, { bytes: old, length: old.length });
        throw error;
      }
    });
  }

  holds(path: string): boolean {
    return this.held.has(path);
  }

  /** Lets go of one file, or of all. */
  release(path?: string): void {
    for (const each of path === undefined ? this.held.keys() : [path]) {
      this.held.get(each)?.release();
      this.held.delete(each);
    }
  }

  private lock(path: string, intent: Intent): number | undefined {
    if (intent !== "read" && !this.held.has(path)) makeWritable(path);
    const options = { method: this.mh.profile.dataLocking, intent, mode: 0o666 };
    const file = this.held.get(path) ?? openLocked(this.mh, path, options);
    if (file) this.held.set(path, file);
    if (this.held.size > MOST_HELD) this.release([...this.held.keys()][0]);
    return file?.fd;
  }
}

/** As in nmh, whoever may change a folder may put a copy in the place of its read-only file. */
function makeWritable(path: string): void {
  const stats = stat(path);
  if (!stats || allows(path, constants.W_OK)) return;
  const mode = (stats.mode & 0o666) | 0o600;
  attempt(`unable to write ${path}`, () => replaceFile(path, readFile(path), { mode }));
}

function all(fd: number): Buffer {
  return readAt(fd, 0, fstatSync(fd).size);
}

/** A line of spaces covers the rest of the old text, so the file is right even before the cut. */
function padded(text: string, oldLength: number): { bytes: Buffer; length: number } {
  const exact = toBytes(text);
  const spare = text === "" ? 0 : Math.max(0, oldLength - exact.length);
  const padding = spare > 0 ? `${" ".repeat(spare - 1)}\n` : "";
  return { bytes: Buffer.concat([exact, Buffer.from(padding)]), length: exact.length };
}

function overwrite(fd: number, { bytes, length }: { bytes: Buffer; length: number }): void {
  writeAll(fd, bytes, 0);
  ftruncateSync(fd, length);
}

/** Whether `current` is what a write of `after` over `before` leaves if it stops part of the way. */
export function isTorn(texts: { before: string; after: string; current: string }): boolean {
  const { before, after, current } = texts;
  const written = after.padEnd(before.length);
  let agreed = 0;
  while (agreed < current.length && current[agreed] === written[agreed]) agreed++;
  return current.length >= before.length && current.slice(agreed) === before.slice(agreed);
}

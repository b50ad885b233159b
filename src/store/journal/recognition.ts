/** How a plan knows its files again: as `#inode:size:mtime`, or where that is lost, by content. */
import { constants, type Stats } from "node:fs";
import { checksum } from "../../system/checksum.ts";
import { ignoringSystemErrors } from "../../system/errors.ts";
import { lstat, readAt, readChunks, stat, withFile } from "../../system/files.ts";
import type { KnownFile, Plan } from "./plan.ts";

/** Up to this many files, reading each costs nothing that a user would notice. */
export const FEW_FILES = 200;
/** The times of files lag behind the clock by up to this much. */
export const CLOCK_TICK_MS = 10;
/** How much of each end of a file goes into its fingerprint. */
const SAMPLE_SIZE = 4096;

/** How sure it is that a file is the recorded one. */
export const LIKENESS = { none: 0, annotated: 1, content: 2, second: 3, time: 4, exact: 5 };

export function identity({ ino, size, mtimeMs }: Stats): string {
  return `#${ino}:${size}:${Math.trunc(mtimeMs)}`;
}

function recordedSize(file: string): number {
  return parseInt(file.slice(file.indexOf(":") + 1), 10);
}

export function hasFingerprint(file: string): boolean {
  return file.split(":").length > 3;
}

/** Adds to each identity a checksum of the file; in a large plan, where sizes would not do. */
export function addFingerprints({ moves, marked = [] }: Plan): void {
  const files = [...moves, ...marked];
  const sizes = files.map(({ file }) => recordedSize(file));
  const extended = new Map<string, string>();
  // In a renumbering, it is the neighbours in the plan that take each other's names.
  const areAlike = (a: number, b: number): boolean =>
    sizes[a] === sizes[b] && files[a]?.file !== files[b]?.file;
  files.forEach((known, index) => {
    const isNeeded =
      files.length <= FEW_FILES || areAlike(index, index - 1) || areAlike(index, index + 1);
    if (!isNeeded || extended.has(known.file)) return;
    const print = fingerprint("from" in known ? known.from : known.path, 0, sizes[index] ?? 0);
    if (print) extended.set(known.file, `${known.file}:${print}`);
  });
  if (extended.size === 0) return;
  for (const known of [...files, ...moves.flatMap(({ original }) => original ?? [])])
    known.file = extended.get(known.file) ?? known.file;
}

export function fingerprint(path: string, start: number, size: number): string | undefined {
  const length = Math.min(size, SAMPLE_SIZE);
  const ends = (fd: number): Buffer =>
    Buffer.concat([start, start + size - length].map((at) => readAt(fd, at, length)));
  // A named pipe must not make us wait.
  const flags = constants.O_RDONLY | constants.O_NONBLOCK;
  return ignoringSystemErrors(() => checksum(withFile(path, flags, ends)).toString(36));
}

export function likeness({ path, file }: KnownFile, { isCopy }: Pick<Plan, "isCopy">): number {
  const stats = lstat(path);
  if (!stats || stats.isDirectory()) return LIKENESS.none;
  if (!isCopy && `${file}:`.startsWith(`${identity(stats)}:`)) return LIKENESS.exact;

  const [, size, time, print] = file.split(":");
  // Annotations go before all else, so the old content is at the end.
  const growth = stats.size - Number(size);
  const isAlike = print
    ? growth >= 0 && fingerprint(path, growth, Number(size)) === print
    : isCopy && growth === 0;
  if (!isAlike) return LIKENESS.none;
  if (growth > 0) return LIKENESS.annotated;
  const gap = Math.abs(Math.trunc(stats.mtimeMs) - Number(time));
  // tar keeps whole seconds.
  return gap === 0 ? LIKENESS.time : gap < 1000 ? LIKENESS.second : LIKENESS.content;
}

/** Byte for byte: the test to pass before one of two files is given up for the other. */
export function haveSameContent(a: string, b: string): boolean {
  const [first, second] = [stat(a), stat(b)];
  if (!first || first.size !== second?.size) return false;
  if (first.ino === second.ino && first.dev === second.dev) return true;
  const agrees = (one: number, other: number): boolean => {
    let position = 0;
    for (const chunk of readChunks(one)) {
      if (!chunk.equals(readAt(other, position, chunk.length))) return false;
      position += chunk.length;
    }
    return true;
  };
  return withFile(a, "r", (one) => withFile(b, "r", (other) => agrees(one, other)));
}

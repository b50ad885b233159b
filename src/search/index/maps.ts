/**
 * Which entry each message is. An entry belongs to a file, whatever its number and folder, so a
 * message that is moved is never read again. A folder's map spares even the look at each file.
 */
import type { Stats } from "node:fs";
import type { Mh } from "../../profile/mh.ts";
import {
  hasTrustedTimes,
  isSameStamp,
  isSettled,
  readCache,
  type Stamp,
  stampOf,
  writeCache,
} from "../../store/cache/cache-files.ts";
import { folderFiles, indexName, indexPath, type Note } from "../../store/cache/index-notes.ts";
import type { Folder } from "../../store/folders/folder.ts";
import { folderNamed, folderPath } from "../../store/folders/names.ts";
import { MessageSet } from "../../store/sequences/message-set.ts";
import { checksum } from "../../system/checksum.ts";
import { ignoringSystemErrors } from "../../system/errors.ts";
import { stat, unlinkIfPresent } from "../../system/files.ts";
import type { Progress } from "../../system/terminal/progress.ts";
import type { Catalog } from "./catalog.ts";
import type { Writer } from "./writer.ts";

export const UNKNOWN = -1;
/** nmh writes a new message under its number, so the last of a folder may grow for this long. */
const DELIVERY_MS = 10 * 60 * 1000;
/** For this many files, running through the identities is quicker than making a table of them. */
const FEW_FILES = 100;

interface StoredMap {
  generation: string;
  stamp: Stamp;
  messages: string;
  /** By turns, an entry and how many messages have it and those that follow it. */
  runs: number[];
}

/** Drafts are edited in place, and may be on their way to being encrypted. */
export function isIndexed(mh: Mh, { path }: Folder): boolean {
  const drafts = mh.profile.get("Draft-Folder");
  const isDrafts = drafts && path === folderPath(mh, folderNamed(mh, drafts));
  return path.startsWith(`${mh.root}/`) && !isDrafts;
}

export class Mapper {
  private identities: Float64Array | undefined;
  private readonly byIdentity = new Map<number, number>();
  private lookups = 0;
  /** A map may be saved only once its entries are. */
  private readonly unsaved: StoredMap[] = [];

  /** `writer` is asked only if there is a message to add, and may have none to give. */
  constructor(
    private readonly mh: Mh,
    private readonly catalog: Catalog,
    private readonly progress: Progress,
    private readonly writer: () => Writer | undefined,
  ) {}

  /** The entry of each message of the folder, in order. With `isWary`, no stamp is believed. */
  entriesOf(folder: Folder, { isWary = false } = {}): Int32Array {
    const now = this.mh.now().getTime();
    const directory = stat(folder.path);
    const isLasting = folder.listing.isStable && hasTrustedTimes(folder.path);
    const known = isLasting && !isWary ? this.recall(folder, stampOf(directory)) : undefined;
    const entries = known?.entries ?? new Int32Array(folder.messages.size).fill(UNKNOWN);
    let isChanged = !known?.isExact;
    let isGrowing = false;
    let numbers: Float64Array | undefined;
    for (let at = -1; (at = entries.indexOf(UNKNOWN, at + 1)) >= 0;) {
      this.progress.advance();
      const number = (numbers ??= folder.messages.toArray())[at] ?? 0;
      const file = ignoringSystemErrors(() => stat(folder.pathOf(number)));
      if (!file) continue;
      entries[at] = this.entryFor(folder, number, file);
      isGrowing = at === entries.length - 1 && now - file.mtimeMs < DELIVERY_MS;
      isChanged ||= entries[at] !== UNKNOWN && !isGrowing;
    }
    if (isChanged && isLasting) {
      this.unsaved.push({
        generation: this.catalog.generation,
        // A stamp that was believed before is as good now.
        stamp: known || isSettled(directory, now) ? stampOf(directory) : [directory?.ino ?? 0],
        messages: folder.messages.toString(),
        runs: runsOf(isGrowing ? entries.with(-1, UNKNOWN) : entries),
      });
    }
    return entries;
  }

  /** Flush the writer first. */
  save(): void {
    const { mh } = this;
    for (const map of this.unsaved.splice(0)) {
      const files = folderFiles(map.stamp);
      writeCache(mh, indexName(mh, files.map), map);
      ignoringSystemErrors(() => unlinkIfPresent(indexPath(mh, files.note)));
    }
  }

  /** The saved map, if nothing has happened since but what our commands have noted. */
  private recall(
    { messages }: Folder,
    stamp: Stamp,
  ): { entries: Int32Array; isExact: boolean } | undefined {
    const { mh, catalog } = this;
    const files = folderFiles(stamp);
    const map = readCache(mh, indexName(mh, files.map)) as StoredMap | undefined;
    if (map?.generation !== catalog.generation) return undefined;
    const stored = readCache(mh, indexName(mh, files.note)) as Note | undefined;
    const note = stored ?? { before: stamp, after: stamp, touched: "" };
    if (!isSameStamp(map.stamp, note.before) || !isSameStamp(note.after, stamp)) return undefined;

    const mapped = MessageSet.parse(map.messages);
    const old = entriesIn(map.runs, mapped.size, catalog.entries);
    if (!stored)
      return map.messages === messages.toString() ? { entries: old, isExact: true } : undefined;
    const touched = MessageSet.parse(note.touched);
    // They differ if another program was at work beside ours.
    if (mapped.without(touched).toString() !== messages.without(touched).toString())
      return undefined;
    const oldNumbers = mapped.toArray();
    let at = 0;
    const entries = Int32Array.from(messages.toArray(), (number) => {
      while ((oldNumbers[at] ?? Infinity) < number) at++;
      return touched.has(number) ? UNKNOWN : (old[at] ?? UNKNOWN);
    });
    return { entries, isExact: false };
  }

  private entryFor(folder: Folder, number: number, file: Stats): number {
    const { byIdentity } = this;
    const identities = (this.identities ??= this.catalog.column("identity"));
    if (++this.lookups === FEW_FILES) identities.forEach((each, at) => byIdentity.set(each, at));
    const identity = identityOf(file);
    let entry = byIdentity.get(identity) ?? UNKNOWN;
    if (entry === UNKNOWN && this.lookups < FEW_FILES) entry = identities.indexOf(identity);
    if (entry === UNKNOWN) entry = this.writer()?.add(folder, number, identity) ?? UNKNOWN;
    byIdentity.set(identity, entry);
    return entry;
  }
}

const FACTS = new Float64Array(4);
const FACT_BYTES = Buffer.from(FACTS.buffer);

/** 53 bits of what a move leaves alone, and an edit or the reuse of an inode does not. */
function identityOf({ ino, size, mtimeMs, birthtimeMs }: Stats): number {
  FACTS.set([ino, size, mtimeMs, birthtimeMs]);
  const low = checksum(FACT_BYTES);
  FACTS.reverse();
  return (checksum(FACT_BYTES) >>> 11) * 2 ** 32 + low;
}

function runsOf(entries: Int32Array): number[] {
  const runs: number[] = [];
  for (let start = 0, end = 1; start < entries.length; start = end++) {
    const first = entries[start] ?? UNKNOWN;
    while (entries[end] === first + end - start) end++;
    runs.push(first, end - start);
  }
  return runs;
}

/** A map that is newer than our catalog has entries from `limit` on, of which we know nothing. */
function entriesIn(runs: readonly number[], length: number, limit: number): Int32Array {
  const entries = new Int32Array(length);
  for (let run = 0, at = 0; run < runs.length; run += 2) {
    const first = runs[run] ?? 0;
    const end = first + (runs[run + 1] ?? 0);
    for (let entry = first; entry < end; entry++) entries[at++] = entry < limit ? entry : UNKNOWN;
  }
  return entries;
}

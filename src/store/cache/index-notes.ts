/**
 * What our commands leave for the search index: which numbers of a folder they touched between two
 * stamps of its directory. A note that is lost only costs the next search a look at each file.
 */
import { basename, dirname } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { cacheDirectory } from "../../system/cache-directory.ts";
import { checksum } from "../../system/checksum.ts";
import { ignoringSystemErrors } from "../../system/errors.ts";
import { below, exists, readDirectory, stat, unlinkIfPresent } from "../../system/files.ts";
import { toBytes } from "../../system/text.ts";
import type { Listener, StoreEvent } from "../changes.ts";
import { messageNumber, MessageSet } from "../sequences/message-set.ts";
import { isSameStamp, readCache, type Stamp, writeCache } from "./cache-files.ts";

export interface Note {
  /** Empty if something else happened in between too. */
  before: Stamp;
  after: Stamp;
  touched: string;
}

/** The name in the cache of this store's index, which is a directory, or of a file in it. */
export function indexName(mh: Mh, file = ""): string {
  return `index-${checksum(toBytes(mh.root)).toString(16)}${file && `/${file}`}`;
}

export function indexPath(mh: Mh, file?: string): string {
  return below(cacheDirectory(mh), indexName(mh, file));
}

/** The files of the index that are about one folder. They go by its inode, which a rename keeps. */
export function folderFiles([inode = 0]: Stamp): { map: string; note: string } {
  return { map: `map-${inode}`, note: `note-${inode}` };
}

export function removeIndexFiles(mh: Mh, isUnwanted: (name: string) => boolean): void {
  for (const { name } of readDirectory(indexPath(mh))) {
    if (isUnwanted(name)) unlinkIfPresent(indexPath(mh, name));
  }
}

export const indexNotes: Listener = {
  isListening: (mh) => exists(indexPath(mh)),
  hear(mh, events) {
    ignoringSystemErrors(() => {
      // No stamp shows a change of content to the other folders that link to the file.
      const isShared = (path: string): boolean => (stat(path)?.nlink ?? 0) > 1;
      if (events.some(({ kind, path }) => kind === "rewritten" && isShared(path))) {
        removeIndexFiles(mh, (name) => name.startsWith("map-"));
      }
      const touched = touchedByInode(events);
      for (const event of events) {
        if (event.kind === "stamped") addNote(mh, event, touched.get(event.after[0]) ?? []);
      }
    });
  },
};

function touchedByInode(events: readonly StoreEvent[]): Map<number | undefined, number[]> {
  const byDirectory = new Map<string, number[]>();
  const byInode = new Map<number | undefined, number[]>();
  for (const event of events) {
    if (event.kind === "stamped" || event.kind === "marked") continue;
    for (const path of "from" in event ? [event.from, event.path] : [event.path]) {
      let numbers = byDirectory.get(dirname(path));
      if (!numbers) {
        const inode = stat(dirname(path))?.ino;
        numbers = byInode.get(inode) ?? [];
        byInode.set(inode, numbers);
        byDirectory.set(dirname(path), numbers);
      }
      const number = messageNumber(basename(path));
      if (number !== undefined) numbers.push(number);
    }
  }
  return byInode;
}

function addNote(mh: Mh, { before, after }: Omit<Note, "touched">, numbers: number[]): void {
  if (numbers.length === 0 && isSameStamp(before, after)) return;
  const name = indexName(mh, folderFiles(after).note);
  const last = (readCache(mh, name) ?? { before, after: before, touched: "" }) as Note;
  writeCache(mh, name, {
    before: isSameStamp(last.after, before) ? last.before : [],
    after,
    touched: MessageSet.parse(last.touched).with(MessageSet.of(numbers)).toString(),
  } satisfies Note);
}

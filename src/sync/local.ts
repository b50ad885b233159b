/** The store's side of a sync: its folders, and the messages and marks of each. */
import type { Stats } from "node:fs";
import { asksEncryption } from "../crypto/request.ts";
import type { Header } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { hasTrustedTimes, isSettled, stampOf } from "../store/cache/cache-files.ts";
import { trashFolder } from "../store/folders/create.ts";
import type { Folder } from "../store/folders/folder.ts";
import { folderPath } from "../store/folders/names.ts";
import { readFolder } from "../store/folders/open.ts";
import { UNREADABLE } from "../store/folders/tree.ts";
import { identityOf, ownHeader } from "../store/messages/identity.ts";
import { privateSequences } from "../store/sequences/private-sequences.ts";
import { unseenSequences } from "../store/sequences/selection.ts";
import { sequenceFilePath } from "../store/sequences/sequence-file.ts";
import { parseSequences } from "../store/sequences/sequence-text.ts";
import { fail, MISSING, tolerating } from "../system/errors.ts";
import { below, exists, lstat, readDirectory, stat } from "../system/files.ts";
import { withProgress } from "../system/terminal/progress.ts";
import { type Marks, SEEN } from "./marks.ts";
import type { Entry, LocalMessage, Pair, Pairing } from "./model.ts";

const MOST_READINGS = 5;

/** The time of birth tells a file from one that took its inode, as in a restore from tar. */
export function fileStamp({ ino, size, mtimeMs, birthtimeMs }: Stats): string {
  return [ino, size, mtimeMs, birthtimeMs].map((part) => Math.trunc(part).toString(36)).join(".");
}

export function placeOf(mh: Mh, folder: string): string | undefined {
  const stats = stat(folderPath(mh, folder));
  return stats?.isDirectory() ? `${stats.ino}.${Math.trunc(stats.birthtimeMs)}` : undefined;
}

/** It changes whenever a folder's messages or marks may have. The directory's own comes first. */
export function folderStamp(mh: Mh, name: string): Pick<Pair, "stamp" | "isSettled"> {
  const now = mh.now().getTime();
  const path = folderPath(mh, name);
  const file = sequenceFilePath(mh, path);
  const stats = [stat(path), file === undefined ? undefined : stat(file)];
  const stamps = [...stats.map(stampOf), privateSequences(mh.context.entries, path)];
  return {
    stamp: stats[0] && stamps.join(" "),
    isSettled: stats.every((each) => isSettled(each, now)) && hasTrustedTimes(path),
  };
}

/** Whether a message may have come or gone since the pair's folder was read. */
export function hasMoved(mh: Mh, { folder, stamp }: Pair): boolean {
  return folderStamp(mh, folder).stamp?.split(" ", 1)[0] !== stamp?.split(" ", 1)[0];
}

export interface LocalFolder {
  files: LocalMessage[];
  /** What the sequences still say of a number that has gone, as they do after `mv`. */
  staleMarks(number: number): number | undefined;
}

/** Reads a folder until it holds still, since a pack would put the marks on other messages. */
export function readLocal(
  mh: Mh,
  pair: Pair,
  marks: Marks,
  entries: readonly Entry[],
): LocalFolder {
  const keys = new Map<string, string>();
  for (const { stamp, key } of entries) keys.set(stamp, key);
  for (let reading = 0; reading < MOST_READINGS; reading++) {
    Object.assign(pair, folderStamp(mh, pair.folder));
    pair.isWiped = true;
    pair.unknown = marks.shared;
    if (pair.stamp === undefined) return { files: [], staleMarks: () => undefined };
    const folder = readFolder(mh, pair.folder);
    const files: LocalMessage[] = [];
    for (const number of withProgress(mh, folder.messages)) {
      const found = tolerating(MISSING, () => examine(mh, folder.pathOf(number), keys));
      if (found) files.push({ number, flags: marks.ofMessage(folder.sequences, number), ...found });
    }
    if (hasMoved(mh, pair)) continue;

    const file = sequenceFilePath(mh, folder.path);
    const isRenamed = pair.unseen !== undefined && pair.unseen !== unseenSequences(mh).join();
    if (file === undefined || exists(file)) pair.unknown = isRenamed ? SEEN : 0;
    pair.isWiped = files.length === 0 && entries.length > 1 && !wasRemovedByMh(mh, folder, entries);
    const stored = parseSequences(folder.stored.public);
    const staleMarks = (number: number): number | undefined => {
      const flags = marks.ofMessage(stored, number);
      return folder.messages.has(number) || flags === (SEEN & marks.shared) ? undefined : flags;
    };
    return { files, staleMarks };
  }
  return fail("another program keeps changing it");
}

function examine(
  mh: Mh,
  path: string,
  keys: ReadonlyMap<string, string>,
): Omit<LocalMessage, "number" | "flags"> | undefined {
  const stats = stat(path);
  if (!stats?.isFile()) return undefined;
  const stamp = fileStamp(stats);
  const key = keys.get(stamp);
  if (key !== undefined) return { stamp, key };
  return withSource(path, (source) => {
    const header = ownHeader(source);
    const key = identityOf(source, header);
    return {
      stamp,
      key,
      messageId: messageIdOf(header),
      staysHere: stats.size === 0 || asksEncryption(mh, header),
    };
  });
}

/** It is copied, since a piece of a string would keep the whole header in memory. */
export function messageIdOf(header: Header): string | undefined {
  return Buffer.from(header.get("Message-ID") ?? "").toString() || undefined;
}

/** `rmm` and `refile` leave backups, or fill the trash. `rm` and a missing disk do neither. */
function wasRemovedByMh(mh: Mh, { path }: Folder, entries: readonly Entry[]): boolean {
  const stamps = new Set(entries.map(({ stamp }) => stamp));
  return [path, folderPath(mh, trashFolder(mh))]
    .flatMap(stampsIn)
    .some((stamp) => stamps.has(stamp));
}

export function stampsIn(directory: string): string[] {
  const entries = tolerating(UNREADABLE, () => readDirectory(directory)) ?? [];
  return entries.flatMap(({ name }) => lstat(below(directory, name)) ?? []).map(fileStamp);
}

/** Whether the file at `path` is still the one that was read. */
export function isUnchanged(path: string, { stamp }: Pick<LocalMessage, "stamp">): boolean {
  const stats = stat(path);
  return stats !== undefined && fileStamp(stats) === stamp;
}

export function messagePath(mh: Mh, { folder }: Pairing, { number }: { number: number }): string {
  return below(folderPath(mh, folder), String(number));
}

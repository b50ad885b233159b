/**
 * Listing a directory is slower in Node than in C, so the listings of large folders are kept, one
 * file each. A listing is good while its directory has the same inode, mtime and ctime.
 */
import type { Stats } from "node:fs";
import type { Mh } from "../profile/mh.ts";
import { errorCode } from "../system/errors.ts";
import {
  below,
  exists,
  fileSystemType,
  makeDirectory,
  readFile,
  replaceFile,
  stat,
} from "../system/files.ts";
import { listDirectory, type Listing } from "./listing.ts";
import { MessageSet } from "./message-set.ts";

const FORMAT_VERSION = 1;
const FEWEST_MESSAGES = 200;

/** A second change within one tick of the file system's clock would leave the times as they were. */
const FINE_TICK_MS = 50;
const COARSE_TICK_MS = 2000;

/** NFS, SMB, CIFS, SMB2, FUSE, AFS, Ceph and FAT: their times come late, or from another clock. */
const UNTRUSTED_FILE_SYSTEMS = [
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546, 0x5346414f, 0xc36400, 0x4d44,
];

type Entry = [stamp: string, messages: string, subfolders: string[], hasOthers: boolean];

const inMemory = new Map<string, Listing>();

export function cacheDirectory({ env, home }: Mh): string {
  const root = env.XDG_CACHE_HOME?.startsWith("/") ? env.XDG_CACHE_HOME : below(home, ".cache");
  return below(root, "mmh");
}

export function listFolder(mh: Mh, path: string): Listing {
  const now = mh.now().getTime();
  const stats = stat(path);
  if (!stats) return listDirectory(path);

  const stamp = `${FORMAT_VERSION} ${stats.dev} ${stats.ino} ${stats.mtimeMs} ${stats.ctimeMs}`;
  const file = `${cacheDirectory(mh)}/folder-${stats.dev}-${stats.ino}`;
  const known = inMemory.get(stamp) ?? ignoringTrouble(() => load(file, stamp));
  const listing = known ?? listDirectory(path);
  if (!known && !(listing.isStable && isSettled(stats, now) && isTrusted(path))) return listing;

  inMemory.set(stamp, listing);
  if (!known && listing.messages.size >= FEWEST_MESSAGES) {
    ignoringTrouble(() => save(mh, file, stamp, listing));
  }
  return listing;
}

function isSettled({ mtimeMs, ctimeMs }: Stats, now: number): boolean {
  const tick = ctimeMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
  return now - Math.max(mtimeMs, ctimeMs) > tick;
}

function isTrusted(path: string): boolean {
  return ignoringTrouble(() => !UNTRUSTED_FILE_SYSTEMS.includes(fileSystemType(path))) ?? false;
}

function load(file: string, stamp: string): Listing | undefined {
  if (!exists(file)) return undefined;
  const [sum, json = ""] = readFile(file).toString().split("\n");
  if (sum !== checksum(json)) return undefined;
  const [storedStamp, messages, subfolders, hasOthers] = JSON.parse(json) as Entry;
  if (storedStamp !== stamp) return undefined;
  const fixed = { links: [], scratch: [], isStable: true };
  return { messages: MessageSet.parse(messages), subfolders, hasOthers, ...fixed };
}

function save(mh: Mh, file: string, stamp: string, listing: Listing): void {
  const entry: Entry = [
    stamp,
    listing.messages.toString(),
    [...listing.subfolders],
    listing.hasOthers,
  ];
  const json = JSON.stringify(entry);
  if (!exists(cacheDirectory(mh))) makeDirectory(cacheDirectory(mh), 0o700);
  replaceFile(file, `${checksum(json)}\n${json}\n`, { mode: 0o600, fsync: false });
}

/** FNV-1a. Loading node:crypto would cost more than the cache saves. */
function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  }
  return String(hash >>> 0);
}

/** A cache that cannot be read or written is only a slower one. */
function ignoringTrouble<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

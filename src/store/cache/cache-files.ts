/** Files below $XDG_CACHE_HOME/mmh. One that cannot be read, trusted or written is simply not there. */
import type { Stats } from "node:fs";
import type { Mh } from "../../profile/mh.ts";
import { cacheDirectory } from "../../system/cache-directory.ts";
import { checksum } from "../../system/checksum.ts";
import { ignoringSystemErrors } from "../../system/errors.ts";
import {
  below,
  exists,
  fileSystemType,
  makeDirectory,
  readFile,
  replaceFile,
} from "../../system/files.ts";

const FORMAT_VERSION = 1;

/** A second change within one tick of the file system's clock would leave the times as they were. */
const FINE_TICK_MS = 50;
const COARSE_TICK_MS = 2000;

/** NFS, SMB, CIFS, SMB2, FUSE, AFS, Ceph and FAT: their times come late, or from another clock. */
const UNTRUSTED_FILE_SYSTEMS = [
  0x6969, 0x517b, 0xff534d42, 0xfe534d42, 0x65735546, 0x5346414f, 0xc36400, 0x4d44,
];

/** While a file or directory has the same stamp, it has the same content. A missing one has none. */
export type Stamp = readonly number[];

export function stampOf(stats: Stats | undefined): Stamp {
  return stats ? [stats.ino, stats.mtimeMs, stats.ctimeMs] : [];
}

export function isSameStamp(a: Stamp, b: Stamp): boolean {
  return a[0] === b[0] && a[1] === b[1] && a[2] === b[2];
}

/** Whether any change after `now`, which must be from before the stat, is sure to alter the stamp. */
export function isSettled(stats: Stats | undefined, now: number): boolean {
  if (!stats) return true;
  const tick = stats.ctimeMs % 1000 === 0 ? COARSE_TICK_MS : FINE_TICK_MS;
  return now - Math.max(stats.mtimeMs, stats.ctimeMs) > tick;
}

export function hasTrustedTimes(path: string): boolean {
  return (
    ignoringSystemErrors(() => !UNTRUSTED_FILE_SYSTEMS.includes(fileSystemType(path))) ?? false
  );
}

/** A file is a line with its version and checksum, then JSON. */
export function readCache(mh: Mh, name: string): unknown {
  const path = below(cacheDirectory(mh), name);
  const bytes = exists(path) ? ignoringSystemErrors(() => readFile(path)) : undefined;
  const start = (bytes?.indexOf("\n") ?? -1) + 1;
  if (!bytes || bytes.toString("latin1", 0, start) !== heading(bytes.subarray(start)))
    return undefined;
  return JSON.parse(bytes.toString("utf8", start));
}

export function writeCache(mh: Mh, name: string, value: unknown): void {
  const json = Buffer.from(JSON.stringify(value));
  const directory = cacheDirectory(mh);
  ignoringSystemErrors(() => {
    if (!exists(directory)) makeDirectory(directory, 0o700);
    const content = Buffer.concat([Buffer.from(heading(json)), json]);
    replaceFile(below(directory, name), content, { mode: 0o600, fsync: false });
  });
}

function heading(json: Buffer): string {
  return `${FORMAT_VERSION} ${json.length} ${checksum(json)}\n`;
}

/**
 * Compiling is most of what a short command costs, so V8's bytecode for each chunk is kept in one
 * cache file: the length of its heading, the heading in JSON, then each chunk's text and bytecode.
 * This is the loader's half, which reads it. See keep-code.ts for the writing.
 */
import type * as Fs from "node:fs";
import type { Script } from "node:vm";
import { cacheDirectory } from "../cache-directory.ts";

const FORMAT_VERSION = 1;
const WRITABLE_BY_OTHERS = 0o022;

/** V8 does not check bytecode. So a finished file gets this time, which any later write undoes. */
export const SEAL_SECONDS = 1e9;

export interface Heading {
  /** Bytecode is good for one build of ours on one build of Node. */
  key: string;
  names: string[];
  /** For each name. Offsets count from the end of the heading. */
  places: [offset: number, textLength: number, length: number][];
}

export interface CachedChunk {
  text: string;
  bytecode: Buffer;
}

export interface CodeCache {
  path: string;
  key: string;
  names: string[];
  read(name: string): CachedChunk | undefined;
  /** The chunks that this process has run, and whether it had to compile any of them. */
  used: Map<string, { text: string; script: Script }>;
  isOutdated: boolean;
  /** The lock addon is kept too, to save unpacking it. `newAddon` is set if that had to be done. */
  addonPath: string;
  hasAddon(): boolean;
  newAddon?: Buffer;
}

/** `build` is a digest of our executable, and `addon` the version of the lock addon in it. */
export function openCodeCache(fs: typeof Fs, build: string, addon: string): CodeCache | undefined {
  const { env, version, platform, arch } = process;
  if (!env.HOME) return undefined;
  const directory = cacheDirectory({ env, home: env.HOME });
  // Node has garbled a path that is not UTF-8, and we would make a directory of that name.
  if (directory.includes("\ufffd")) return undefined;
  const path = `${directory}/code`;
  const addonPath = `${directory}/locks-${addon}-${platform}-${arch}.node`;
  const hasAddon = (): boolean => isSealed(fs.lstatSync(addonPath, { throwIfNoEntry: false }));
  const key = `${FORMAT_VERSION} ${build} ${version} ${arch}`;
  const stored = readStored(fs, path, key) ?? { names: [], read: () => undefined };
  return { ...stored, path, key, used: new Map(), isOutdated: false, addonPath, hasAddon };
}

function isSealed(stats: Fs.Stats | undefined): boolean {
  if (stats?.mtimeMs !== SEAL_SECONDS * 1000) return false;
  return stats.uid === process.geteuid?.() && (stats.mode & WRITABLE_BY_OTHERS) === 0;
}

function readStored(
  fs: typeof Fs,
  path: string,
  key: string,
): Pick<CodeCache, "names" | "read"> | undefined {
  try {
    const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    if (!isSealed(fs.fstatSync(fd))) return undefined;

    const bytesAt = (position: number, length: number): Buffer | undefined => {
      const bytes = Buffer.allocUnsafe(length);
      return fs.readSync(fd, bytes, 0, length, position) === length ? bytes : undefined;
    };
    const start = 4 + (bytesAt(0, 4)?.readUInt32LE() ?? 0);
    const heading = JSON.parse(String(bytesAt(4, start - 4))) as Heading;
    if (heading.key !== key) return undefined;
    return {
      names: heading.names,
      read(name) {
        const place = heading.places[heading.names.indexOf(name)];
        const bytes = place && bytesAt(start + place[0], place[2]);
        if (!bytes) return undefined;
        return { text: bytes.toString("utf8", 0, place[1]), bytecode: bytes.subarray(place[1]) };
      },
    };
  } catch {
    return undefined;
  }
}

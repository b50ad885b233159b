/**
 * Compiling is most of what a short command costs, so V8's bytecode for each chunk is kept in one
 * cache file: the length of its heading, the heading in JSON, then each chunk's text and bytecode.
 * This is the loader's half, which reads it. See keep-code.ts for the writing.
 */
import type * as Fs from "node:fs";
import type { Script } from "node:vm";
import { cacheDirectory } from "./cache-directory.ts";

const FORMAT_VERSION = 1;
const WRITABLE_BY_OTHERS = 0o022;

/** V8 does not check bytecode. So a finished file gets this time, which any later write undoes. */
export const SEAL_SECONDS = 1e9;

export interface Heading {
  /** Bytecode is good for one build of ours on one build of Node. */
  key: string;
  /** Offsets count from the end of the heading. */
  chunks: Record<string, [offset: number, textLength: number, length: number]>;
}

export interface CachedChunk {
  text: Buffer;
  bytecode: Buffer;
}

export interface CodeCache {
  path: string;
  key: string;
  names: string[];
  read(name: string): CachedChunk | undefined;
  /** The chunks that this process has run, and whether it had to compile any of them. */
  used: Map<string, { text: Buffer; script: Script }>;
  isOutdated: boolean;
}

export function openCodeCache(fs: typeof Fs, build: string): CodeCache | undefined {
  const { env, version, arch } = process;
  if (!env.HOME) return undefined;
  const path = `${cacheDirectory({ env, home: env.HOME })}/code`;
  const key = `${FORMAT_VERSION} ${build} ${version} ${arch}`;
  const stored = readStored(fs, path, key) ?? { names: [], read: () => undefined };
  return { ...stored, path, key, used: new Map(), isOutdated: false };
}

function readStored(
  fs: typeof Fs,
  path: string,
  key: string,
): Pick<CodeCache, "names" | "read"> | undefined {
  try {
    const fd = fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    const { uid, mode, mtimeMs } = fs.fstatSync(fd);
    const isOurs = uid === process.geteuid?.() && (mode & WRITABLE_BY_OTHERS) === 0;
    if (!isOurs || mtimeMs !== SEAL_SECONDS * 1000) return undefined;

    const bytesAt = (position: number, length: number): Buffer | undefined => {
      const bytes = Buffer.allocUnsafe(length);
      return fs.readSync(fd, bytes, 0, length, position) === length ? bytes : undefined;
    };
    const start = 4 + (bytesAt(0, 4)?.readUInt32LE() ?? 0);
    const heading = JSON.parse(String(bytesAt(4, start - 4))) as Heading;
    if (heading.key !== key) return undefined;
    return {
      names: Object.keys(heading.chunks),
      read(name) {
        const entry = heading.chunks[name];
        const bytes = entry && bytesAt(start + entry[0], entry[2]);
        return bytes && { text: bytes.subarray(0, entry[1]), bytecode: bytes.subarray(entry[1]) };
      },
    };
  } catch {
    return undefined;
  }
}

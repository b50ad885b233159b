/**
 * The only part of dist/mmh that V8 parses at start. All other code lies after it in a comment, and
 * each chunk is evaluated when first required. This file may import nothing but types.
 */
import type * as Fs from "node:fs";
import type * as Vm from "node:vm";
import type * as Zlib from "node:zlib";
import type { CodeCache } from "./code-cache.ts";

/** Our own chunks share one block, with a NUL between them. The Nth is called `.N`. */
export const OWN_BLOCK = ".";
export const MAIN_CHUNK = ".0";
export const WORKER_CHUNK = ".1";
/** Put before a chunk's name, it asks for the chunk to be evaluated only when an export is read. */
export const WHEN_USED = "?";

/** A block is our own code, a library, or an addon, whose name ends in its platform. */
export type BlockIndex = Record<string, [offset: number, length: number]>;

export interface Layout {
  blocks: BlockIndex;
  /** Whether each block is compressed with brotli and then put in base64. */
  isPacked: boolean;
  /** The blocks lie in this many bytes at the end of the file. */
  tailLength: number;
}

/** A worker thread is given the same open file. */
export interface Bundle extends Layout {
  /** Kept open, so that an upgrade in the middle of a long command cannot mix two versions. */
  fd: number;
}

type Require = (name: string) => unknown;

/** What the chunk `mmh:bundle` gives. */
export interface Running {
  bundle: Bundle;
  runChunk: typeof runChunk;
  cache: CodeCache | undefined;
}

/** Its text is also the script of each worker, which loads no addon, and needs nothing else outside it. */
export function runChunk(builtin: Require, bundle: Bundle, first: string, cache?: CodeCache): void {
  const fs = builtin("node:fs") as typeof Fs;
  const { Script } = builtin("node:vm") as typeof Vm;
  const running: Running = { bundle, runChunk, cache };
  const loaded = new Map<string, unknown>([["mmh:bundle", running]]);
  let ownChunks: string[] | undefined;

  function load(name: string): unknown {
    if (!loaded.has(name)) loaded.set(name, provide(name));
    return loaded.get(name);
  }

  function provide(name: string): unknown {
    if (name.startsWith("?")) return whenUsed(name.slice(1));
    if (name.startsWith(".") || name in bundle.blocks) return evaluate(name);
    const addon = `${name}:${process.platform}-${process.arch}`;
    return addon in bundle.blocks ? loadAddon(fs, () => readBlock(addon), cache) : builtin(name);
  }

  /** The first read replaces the proxy, so that the others cost what any property does. */
  function whenUsed(name: string): unknown {
    const get = (_: unknown, key: string, exports: object): unknown =>
      (Object.setPrototypeOf(exports, load(name) as object) as Record<string, unknown>)[key];
    return loaded.get(name) ?? Object.create(new Proxy({}, { get }));
  }

  function evaluate(name: string): unknown {
    const cached = cache?.read(name);
    const text = cached?.text ?? readChunk(name);
    const script = new Script(text, { filename: name, cachedData: cached?.bytecode });
    if (cache) {
      cache.used.set(name, { text, script });
      cache.isOutdated ||= script.cachedDataRejected !== false;
    }
    return (script.runInThisContext() as (require: Require) => unknown)(load);
  }

  function readChunk(name: string): string {
    if (!name.startsWith(".")) return readBlock(name).toString();
    ownChunks ??= readBlock(".").toString().split("\0");
    return ownChunks[Number(name.slice(1))] ?? "";
  }

  function readBlock(name: string): Buffer {
    const { fd, blocks, isPacked, tailLength } = bundle;
    const [offset, length] = blocks[name] ?? [0, 0];
    const stored = Buffer.allocUnsafe(length);
    fs.readSync(fd, stored, 0, length, fs.fstatSync(fd).size - tailLength + offset);
    if (!isPacked) return stored;
    const { brotliDecompressSync } = builtin("node:zlib") as typeof Zlib;
    return brotliDecompressSync(Buffer.from(stored.toString("latin1"), "base64"));
  }

  load(first);
}

/** dlopen needs a file. Any one directory may be full, read-only or mounted noexec. */
function loadAddon(fs: typeof Fs, read: () => Buffer, cache: CodeCache | undefined): unknown {
  try {
    if (cache?.hasAddon()) return dlopen(cache.addonPath);
  } catch {
    return loadAddon(fs, read, undefined);
  }
  const content = read();
  if (cache) cache.newAddon = content;
  const { TMPDIR, XDG_RUNTIME_DIR, HOME } = process.env;
  let failure: unknown;
  for (const parent of [XDG_RUNTIME_DIR, TMPDIR, "/tmp", "/dev/shm", HOME]) {
    if (!parent) continue;
    try {
      return loadAddonBelow(fs, parent, content);
    } catch (error) {
      failure = error;
    }
  }
  throw failure;
}

function dlopen(file: string): unknown {
  const module = { exports: {} };
  process.dlopen(module, file);
  return module.exports;
}

function loadAddonBelow(fs: typeof Fs, parent: string, content: Buffer): unknown {
  const directory = fs.mkdtempSync(`${parent}/mmh-`);
  const file = `${directory}/addon.node`;
  try {
    fs.writeFileSync(file, content);
    return dlopen(file);
  } finally {
    if (fs.existsSync(file)) fs.unlinkSync(file);
    fs.rmdirSync(directory);
  }
}

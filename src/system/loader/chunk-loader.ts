/**
 * The only part of dist/mmh that V8 parses at start. All other code lies after it in comments, one
 * chunk a line, and is evaluated when first required. This file may import nothing but types.
 */
import type * as Fs from "node:fs";
import type * as Vm from "node:vm";
import type * as Zlib from "node:zlib";
import type { CodeCache } from "./code-cache.ts";

/** All but plain code is in base64. The compression is brotli. */
export type ChunkForm = "plain" | "compressed" | "addon" | "compressed addon";
type ChunkEntry = [offset: number, length: number, form: ChunkForm];
export type ChunkIndex = Record<string, ChunkEntry>;

export const MAIN_CHUNK = "./main.js";
export const WORKER_CHUNK = "./worker.js";

/** Where the chunks are. A worker thread is given the same open file. */
export interface Bundle {
  fd: number;
  tailStart: number;
  index: ChunkIndex;
}

type Require = (name: string) => unknown;

export function openBundle(
  builtin: Require,
  path: string,
  index: ChunkIndex,
  tailLength: number,
): Bundle {
  const fs = builtin("node:fs") as typeof Fs;
  // Kept open, so that an upgrade in the middle of a long command cannot mix two versions.
  const fd = fs.openSync(path, "r");
  return { fd, tailStart: fs.fstatSync(fd).size - tailLength, index };
}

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
  const { fd, tailStart, index } = bundle;
  const running: Running = { bundle, runChunk, cache };
  const loaded = new Map<string, unknown>([["mmh:bundle", running]]);

  function load(name: string): unknown {
    if (!loaded.has(name)) {
      const entry = index[name] ?? index[`${name}:${process.platform}-${process.arch}`];
      if (!entry) loaded.set(name, builtin(name));
      else if (entry[2].endsWith("addon"))
        loaded.set(
          name,
          loadAddon(fs, () => read(entry), cache),
        );
      else loaded.set(name, evaluate(name, entry));
    }
    return loaded.get(name);
  }

  function read([offset, length, form]: ChunkEntry): Buffer {
    const stored = Buffer.allocUnsafe(length);
    fs.readSync(fd, stored, 0, length, tailStart + offset);
    if (form === "plain") return stored;
    const bytes = Buffer.from(stored.toString("latin1"), "base64");
    if (!form.startsWith("compressed")) return bytes;
    return (builtin("node:zlib") as typeof Zlib).brotliDecompressSync(bytes);
  }

  function evaluate(name: string, entry: ChunkEntry): unknown {
    const cached = cache?.read(name);
    const text = cached?.text ?? read(entry);
    const source = `(function(module,exports,require,__filename,__dirname){${text.toString()}\n})`;
    const script = new Script(source, { filename: name, cachedData: cached?.bytecode });
    if (cache) {
      cache.used.set(name, { text, script });
      cache.isOutdated ||= script.cachedDataRejected !== false;
    }
    const module = { exports: {} };
    const code = script.runInThisContext() as (...args: unknown[]) => void;
    code(module, module.exports, load, name, ".");
    return module.exports;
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

/**
 * The only part of dist/mmh that V8 parses at start. All other code lies after it in comments, one
 * chunk a line, and is evaluated when first required. This file may import nothing but types.
 */
import type * as Fs from "node:fs";
import type * as Vm from "node:vm";
import type * as Zlib from "node:zlib";

/** All but plain code is in base64. The compression is brotli. */
export type ChunkForm = "plain" | "compressed" | "addon" | "compressed addon";
export type ChunkIndex = Record<string, [offset: number, length: number, form: ChunkForm]>;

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

/** Its text is also the script of each worker, which loads no addon, and needs nothing else outside it. */
export function runChunk(builtin: Require, bundle: Bundle, first: string): void {
  const fs = builtin("node:fs") as typeof Fs;
  const { fd, tailStart, index } = bundle;
  const loaded = new Map<string, unknown>([["mmh:bundle", { bundle, runChunk }]]);

  function load(name: string): unknown {
    const entry = index[name] ?? index[`${name}:${process.platform}-${process.arch}`];
    if (!entry) return loaded.get(name) ?? builtin(name);
    if (!loaded.has(name)) loaded.set(name, evaluate(name, ...entry));
    return loaded.get(name);
  }

  function evaluate(name: string, offset: number, length: number, form: ChunkForm): unknown {
    let content = Buffer.allocUnsafe(length);
    fs.readSync(fd, content, 0, length, tailStart + offset);
    if (form !== "plain") content = Buffer.from(content.toString("latin1"), "base64");
    if (form.startsWith("compressed")) {
      content = (builtin("node:zlib") as typeof Zlib).brotliDecompressSync(content);
    }
    if (form.endsWith("addon")) return loadAddon(fs, content);

    const module = { exports: {} };
    const parameters = ["module", "exports", "require", "__filename", "__dirname"];
    const vm = builtin("node:vm") as typeof Vm;
    const code = vm.compileFunction(content.toString(), parameters, { filename: name });
    Reflect.apply(code, undefined, [module, module.exports, load, name, "."]);
    return module.exports;
  }

  load(first);
}

/** dlopen needs a file. Any one directory may be full, read-only or mounted noexec. */
function loadAddon(fs: typeof Fs, content: Buffer): unknown {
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

function loadAddonBelow(fs: typeof Fs, parent: string, content: Buffer): unknown {
  const directory = fs.mkdtempSync(`${parent}/mmh-`);
  const file = `${directory}/addon.node`;
  try {
    fs.writeFileSync(file, content);
    const module = { exports: {} };
    process.dlopen(module, file);
    return module.exports;
  } finally {
    if (fs.existsSync(file)) fs.unlinkSync(file);
    fs.rmdirSync(directory);
  }
}

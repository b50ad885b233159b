import { createHash } from "node:crypto";
import { join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { buildSync } from "esbuild";
import writeFileAtomic from "write-file-atomic";
import { SIGNATURE } from "../../src/cli/signature.ts";
import type { BlockIndex, Layout } from "../../src/system/loader/chunk-loader.ts";
import { MINIFIED, ROOT } from "./block.ts";
import { libraryBlocks, LOCK_ADDON_VERSION } from "./libraries.ts";
import { sourceBlock } from "./source.ts";

interface Tail {
  tail: Buffer;
  /** Makes the expression for the Bundle, given that for the path of a file with this tail. */
  open: (path: string) => string;
}

/** Writes dist/mmh: a small loader as code, then all else in a comment. */
export async function buildExecutable(): Promise<string> {
  const { tail, open } = await buildTail({ isPacked: true });
  const build = createHash("sha256").update(tail).digest("hex").slice(0, 16);
  // Below a package.json of "type": "module" the file runs as an ES module, which has no `require`.
  const loader = buildLoader(`
    const start = (builtin) => runChunk(
      builtin,
      ${open('process.argv[1] = builtin("node:path").resolve(process.argv[1])')},
      MAIN_CHUNK,
      openCodeCache(builtin("node:fs"), "${build}", "${LOCK_ADDON_VERSION}"),
    );
    if (typeof require === "function") start(require);
    else import("node:module").then(({ createRequire }) => start(createRequire(process.execPath)));
  `);
  const path = join(ROOT, "dist/mmh");
  const content = Buffer.concat([Buffer.from(withLauncher(loader)), tail]);
  writeFileAtomic.sync(path, content, { mode: 0o755, fsync: false });
  return path;
}

/**
 * Given a file, Node reads and scans all of it, at 3 ms for each MB. So the file starts as a shell
 * script, which has Node read just the loader. To Node that line is a comment: `node mmh` works too.
 */
function withLauncher(loader: string): string {
  const head = (length: number): string => {
    const buffer = `let b=Buffer.alloc(${String(length).padStart(5)})`;
    const script = `${buffer};fs.readSync(fs.openSync(process.argv[1]),b);eval(b+"")`;
    return `#!/bin/sh\n":" //; exec node -e '${script}' -- "$0" "$@"\n;(()=>{${loader}})()\n`;
  };
  return head(Buffer.byteLength(head(0)));
}

export async function buildTail({ isPacked }: Pick<Layout, "isPacked">): Promise<Tail> {
  const blocks: BlockIndex = {};
  // V8 skips a block comment three times as fast as a line comment, once past its first line.
  let tail = Buffer.from("/*\n");
  for (const { name, content } of [await sourceBlock(), ...libraryBlocks()]) {
    const stored = isPacked ? packed(content) : content;
    blocks[name] = [tail.length, stored.length];
    tail = Buffer.concat([tail, stored, Buffer.from("\n")]);
  }
  tail = Buffer.concat([tail, Buffer.from(`${SIGNATURE} */\n`)]);
  const layout: Layout = { blocks, isPacked, tailLength: tail.length };
  return {
    tail,
    open: (path) => `{ fd: builtin("node:fs").openSync(${path}), ...${JSON.stringify(layout)} }`,
  };
}

function packed(content: Buffer): Buffer {
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9 };
  return Buffer.from(brotliCompressSync(content, { params }).toString("base64"));
}

/** Bundles `script` with the functions of the loader. */
export function buildLoader(script: string): string {
  const contents = `
    import { MAIN_CHUNK, runChunk } from "./src/system/loader/chunk-loader.ts";
    import { openCodeCache } from "./src/system/loader/code-cache.ts";
    ${script}`;
  const { outputFiles } = buildSync({
    ...MINIFIED,
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    format: "cjs",
    platform: "node",
    write: false,
  });
  return outputFiles.map(({ text }) => text).join("");
}

import { createHash } from "node:crypto";
import { join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { buildSync } from "esbuild";
import writeFileAtomic from "write-file-atomic";
import { SIGNATURE } from "../../src/cli/signature.ts";
import type { ChunkIndex } from "../../src/system/loader/chunk-loader.ts";
import { type Chunk, ONE_LINE, ROOT } from "./chunk.ts";
import { libraryChunks, LOCK_ADDON_VERSION } from "./libraries.ts";
import { sourceChunks } from "./source.ts";

interface Tail {
  tail: string;
  /** Makes the expression that opens a file which ends with the tail. */
  open: (require: string, path: string) => string;
}

/** Writes dist/mmh: a small loader as code, then every chunk as a comment line. */
export async function buildExecutable(): Promise<string> {
  const { tail, open } = await buildTail();
  const build = createHash("sha256").update(tail).digest("hex").slice(0, 16);
  // Below a package.json of "type": "module" the file runs as an ES module, which has no `require`.
  const loader = buildLoader(`
    const start = (require) => runChunk(
      require,
      ${open("require", "process.argv[1]")},
      MAIN_CHUNK,
      openCodeCache(require("node:fs"), "${build}", "${LOCK_ADDON_VERSION}"),
    );
    if (typeof NODE_REQUIRE === "function") start(NODE_REQUIRE);
    else import("node:module").then(({ createRequire }) => start(createRequire(process.execPath)));
  `);
  const path = join(ROOT, "dist/mmh");
  const content = `#!/usr/bin/env node\n${loader}${tail}`;
  writeFileAtomic.sync(path, content, { mode: 0o755, fsync: false });
  return path;
}

export async function buildTail(): Promise<Tail> {
  const index: ChunkIndex = {};
  let tail = "";
  for (const chunk of [...(await sourceChunks()), ...libraryChunks()]) {
    const line = encode(chunk);
    index[chunk.name] = [tail.length + "//".length, line.length, chunk.form];
    tail += `//${line}\n`;
  }
  tail += `// ${SIGNATURE}\n`;
  return {
    tail,
    open: (require, path) =>
      `openBundle(${require}, ${path}, JSON.parse('${JSON.stringify(index)}'), ${tail.length})`,
  };
}

function encode({ name, form, content }: Chunk): string {
  if (form === "addon") return content.toString("base64");
  if (form !== "plain") {
    const params = { [constants.BROTLI_PARAM_QUALITY]: 10 };
    return brotliCompressSync(content, { params }).toString("base64");
  }
  const code = content.toString();
  if (/[\r\n\x80-\uffff]/.test(code)) throw new Error(`chunk ${name} is not one line of ASCII`);
  return code;
}

/** Bundles `script`, in which NODE_REQUIRE stands for the runtime's own `require`. */
export function buildLoader(script: string): string {
  const contents = `
    import { MAIN_CHUNK, openBundle, runChunk } from "./src/system/loader/chunk-loader.ts";
    import { openCodeCache } from "./src/system/loader/code-cache.ts";
    ${script}`;
  const { outputFiles } = buildSync({
    ...ONE_LINE,
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    format: "iife",
    platform: "node",
    write: false,
  });
  return outputFiles.map(({ text }) => text.replaceAll("NODE_REQUIRE", "require")).join("");
}

import { join } from "node:path";
import { brotliCompressSync, constants } from "node:zlib";
import { buildSync } from "esbuild";
import writeFileAtomic from "write-file-atomic";
import { SIGNATURE } from "../../src/cli/signature.ts";
import type { ChunkIndex } from "../../src/system/chunk-loader.ts";
import { type Chunk, libraryChunks, ONE_LINE, ROOT, sourceChunks } from "./chunks.ts";

/** Writes dist/mmh: a small loader as code, then every chunk as a comment line. */
export function buildExecutable(): string {
  const index: ChunkIndex = {};
  let tail = "";
  for (const chunk of [...sourceChunks(), ...libraryChunks()]) {
    const line = encode(chunk);
    index[chunk.name] = [tail.length + "//".length, line.length, chunk.form];
    tail += `//${line}\n`;
  }

  const path = join(ROOT, "dist/mmh");
  const head = `#!/usr/bin/env node\n// ${SIGNATURE}\n${loader(index, tail.length)}`;
  writeFileAtomic.sync(path, head + tail, { mode: 0o755, fsync: false });
  return path;
}

function encode({ name, form, content }: Chunk): string {
  if (form !== "plain") {
    const params = { [constants.BROTLI_PARAM_QUALITY]: 9 };
    return brotliCompressSync(content, { params }).toString("base64");
  }
  const code = content.toString();
  if (/[\r\n\x80-\uffff]/.test(code)) throw new Error(`chunk ${name} is not one line of ASCII`);
  return code;
}

function loader(index: ChunkIndex, tailLength: number): string {
  // Below a package.json of "type": "module" the file runs as an ES module, which has no `require`.
  const contents = `
    import { startBundle } from "./src/system/chunk-loader.ts";
    const start = (require) => startBundle(require, ${JSON.stringify(index)}, ${tailLength});
    if (typeof NODE_REQUIRE === "function") start(NODE_REQUIRE);
    else import("node:module").then(({ createRequire }) => start(createRequire(process.execPath)));
  `;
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

import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, join } from "node:path";
import { type BuildOptions, buildSync, transformSync } from "esbuild";
import { type ChunkForm, MAIN_CHUNK } from "../../src/system/chunk-loader.ts";

export interface Chunk {
  /** What `require` is given to get it. */
  name: string;
  form: ChunkForm;
  content: Buffer;
}

export const ROOT = join(__dirname, "../..");

const LOCK_ADDON = "fs-native-extensions";
const LOCK_PLATFORMS = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64"];

/** Each chunk must fit in a `//` comment, so nothing may put a raw line end in the code. */
export const ONE_LINE = {
  target: "node20",
  minify: true,
  legalComments: "none",
  supported: { "template-literal": false },
} satisfies BuildOptions;

/** Our own code, split wherever it has an `import()`. */
export function sourceChunks(): Chunk[] {
  const { outputFiles } = buildSync({
    ...ONE_LINE,
    absWorkingDir: ROOT,
    entryPoints: { [basename(MAIN_CHUNK, ".js")]: "src/main.ts" },
    outdir: "dist",
    chunkNames: "[hash]",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    write: false,
  });
  return outputFiles.map(({ path, text }) => ({
    name: `./${basename(path)}`,
    form: "plain",
    content: Buffer.from(toCommonJs(text)),
  }));
}

function toCommonJs(module: string): string {
  const supported = { ...ONE_LINE.supported, "dynamic-import": false };
  return transformSync(module, { ...ONE_LINE, format: "cjs", supported }).code.trimEnd();
}

/** Every package that src/system/libraries.ts can ask for. */
export function libraryChunks(): Chunk[] {
  const source = readFileSync(join(ROOT, "src/system/libraries.ts"), "utf8");
  return Array.from(source.matchAll(/\brequire\("([^"]+)"\)/g), ([, name = ""]) => name)
    .filter((name) => !isBuiltin(name))
    .flatMap((name) => (name.startsWith(LOCK_ADDON) ? addonChunks(name) : libraryChunk(name)));
}

function libraryChunk(name: string): Chunk {
  const { outputFiles } = buildSync({
    ...ONE_LINE,
    stdin: { contents: `module.exports = require("${name}")`, resolveDir: ROOT },
    bundle: true,
    format: "cjs",
    platform: "node",
    write: false,
  });
  const content = Buffer.from(outputFiles.map(({ text }) => text.trimEnd()).join(""));
  // Loading zlib costs more than reading a small library whole.
  return { name, form: content.length > 16_000 ? "compressed" : "plain", content };
}

function addonChunks(name: string): Chunk[] {
  const prebuilds = join(dirname(require.resolve(LOCK_ADDON)), "prebuilds");
  return LOCK_PLATFORMS.map((platform) => ({
    name: `${name}:${platform}`,
    form: "addon",
    content: readFileSync(join(prebuilds, platform, `${LOCK_ADDON}.node`)),
  }));
}

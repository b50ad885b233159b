import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { type BuildOptions, buildSync, transformSync } from "esbuild";
import { type ChunkForm, MAIN_CHUNK, WORKER_CHUNK } from "../../src/system/chunk-loader.ts";
import { bundledManual } from "../manual/bundled.ts";
import { licencesOf } from "./licences.ts";

export interface Chunk {
  /** What `require` is given to get it. */
  name: string;
  form: ChunkForm;
  content: Buffer;
}

export const ROOT = join(__dirname, "../..");

const LOCK_ADDON = "fs-native-extensions";
const LOCK_PLATFORMS = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64"];
/** Its addon is left uncompressed, because nearly every command needs it and zlib is slow to load. */
const COMMONEST_PLATFORM = "linux-x64";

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
    entryPoints: {
      [basename(MAIN_CHUNK, ".js")]: "src/main.ts",
      [basename(WORKER_CHUNK, ".js")]: "src/cli/worker.ts",
    },
    outdir: "dist",
    chunkNames: "[hash]",
    bundle: true,
    minify: false,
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

/**
 * esbuild's own conversion wraps every export in getters, which costs start-up time in each chunk.
 * Our exports never change and our imports form no cycle, so plain copies will do.
 */
function toCommonJs(module: string): string {
  const code = module
    .replace(
      /^import \{([^}]*)\} from (".*");$/gm,
      (_, names: string, from: string) =>
        `var {${names.replaceAll(" as ", ":")}} = require(${from});`,
    )
    .replace(/^import (?:\* as )?(\w+) from (".*");$/gm, "var $1 = require($2);")
    .replace(/^import (".*");$/gm, "require($1);")
    .replace(/\bimport\((".*?")\)/g, "Promise.resolve(require($1))")
    .replace(
      /^export \{([^}]*)\};$/m,
      (_, names: string) =>
        `module.exports = {${names.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1")}};`,
    );
  return transformSync(code, { ...ONE_LINE, format: "cjs" }).code.trimEnd();
}

/** Everything that src/system/libraries.ts can ask for. */
export function libraryChunks(): Chunk[] {
  const source = readFileSync(join(ROOT, "src/system/libraries.ts"), "utf8");
  const packages = Array.from(source.matchAll(/\brequire\("([^":]+)"\)/g), ([, name = ""]) => name);
  const libraries = packages.filter((name) => !name.startsWith(LOCK_ADDON)).map(bundleLibrary);
  const files = [...libraries.flatMap(({ inputs }) => inputs), `node_modules/${LOCK_ADDON}/`];
  return [
    ...libraries.map(({ chunk }) => chunk),
    ...packages.filter((name) => name.startsWith(LOCK_ADDON)).flatMap(addonChunks),
    dataChunk("mmh:manual", bundledManual()),
    dataChunk("mmh:licences", licencesOf(ROOT, files)),
  ];
}

function bundleLibrary(name: string): { chunk: Chunk; inputs: string[] } {
  const { outputFiles, metafile } = buildSync({
    ...ONE_LINE,
    absWorkingDir: ROOT,
    stdin: { contents: `module.exports = require("${name}")`, resolveDir: ROOT },
    bundle: true,
    format: "cjs",
    platform: "node",
    write: false,
    metafile: true,
  });
  const content = Buffer.from(outputFiles.map(({ text }) => text.trimEnd()).join(""));
  // Loading zlib costs more than reading a small library whole.
  const form = content.length > 16_000 ? "compressed" : "plain";
  return { chunk: { name, form, content }, inputs: Object.keys(metafile.inputs) };
}

function dataChunk(name: string, data: unknown): Chunk {
  return {
    name,
    form: "compressed",
    content: Buffer.from(`module.exports=${JSON.stringify(data)}`),
  };
}

function addonChunks(name: string): Chunk[] {
  const prebuilds = join(dirname(require.resolve(LOCK_ADDON)), "prebuilds");
  return LOCK_PLATFORMS.map((platform) => ({
    name: `${name}:${platform}`,
    form: platform === COMMONEST_PLATFORM ? "addon" : "compressed addon",
    content: readFileSync(join(prebuilds, platform, `${LOCK_ADDON}.node`)),
  }));
}

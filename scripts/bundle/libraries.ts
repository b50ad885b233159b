import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { devDependencies } from "../../package.json";
import { bundledManual } from "../manual/bundled.ts";
import { type Chunk, ONE_LINE, ROOT } from "./chunk.ts";
import { licencesOf } from "./licences.ts";

const LOCK_ADDON = "fs-native-extensions";
export const LOCK_ADDON_VERSION = devDependencies[LOCK_ADDON];
const LOCK_PLATFORMS = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64"];
/** Its addon is left uncompressed, because nearly every command needs it and zlib is slow to load. */
const COMMONEST_PLATFORM = "linux-x64";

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
    // write-file-atomic wants only the thread's number, and loading that module takes 10 ms.
    alias: { worker_threads: "./scripts/bundle/main-thread.ts" },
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

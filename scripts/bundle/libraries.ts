import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { buildSync } from "esbuild";
import { devDependencies } from "../../package.json";
import { bundledManual } from "../manual/bundled.ts";
import { asChunk, type Block, MINIFIED, ROOT } from "./block.ts";
import { licencesOf } from "./licences.ts";

const LOCK_ADDON = "fs-native-extensions";
export const LOCK_ADDON_VERSION = devDependencies[LOCK_ADDON];
const LOCK_PLATFORMS = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64"];

/** Everything that src/system/libraries.ts can ask for. */
export function libraryBlocks(): Block[] {
  const source = readFileSync(join(ROOT, "src/system/libraries.ts"), "utf8");
  const packages = Array.from(source.matchAll(/\brequire\("([^":]+)"\)/g), ([, name = ""]) => name);
  const libraries = packages.filter((name) => !name.startsWith(LOCK_ADDON)).map(bundleLibrary);
  const files = [...libraries.flatMap(({ inputs }) => inputs), `node_modules/${LOCK_ADDON}/`];
  return [
    ...libraries.map(({ block }) => block),
    ...packages.filter((name) => name.startsWith(LOCK_ADDON)).flatMap(addonBlocks),
    dataBlock("mmh:manual", bundledManual()),
    dataBlock("mmh:licences", licencesOf(ROOT, files)),
  ];
}

function bundleLibrary(name: string): { block: Block; inputs: string[] } {
  const { outputFiles, metafile } = buildSync({
    ...MINIFIED,
    absWorkingDir: ROOT,
    stdin: { contents: `module.exports = require("${name}")`, resolveDir: ROOT },
    bundle: true,
    format: "cjs",
    platform: "node",
    // write-file-atomic wants only the thread's number, and loading that module takes 10 ms.
    alias: { worker_threads: "./scripts/bundle/main-thread.ts" },
    define: { __filename: JSON.stringify(name), __dirname: '"."' },
    write: false,
    metafile: true,
  });
  const code = outputFiles.map(({ text }) => text).join("");
  return {
    block: { name, content: Buffer.from(asChunk(code)) },
    inputs: Object.keys(metafile.inputs),
  };
}

function dataBlock(name: string, data: unknown): Block {
  return { name, content: Buffer.from(asChunk(`module.exports=${JSON.stringify(data)}`)) };
}

function addonBlocks(name: string): Block[] {
  const prebuilds = join(dirname(require.resolve(LOCK_ADDON)), "prebuilds");
  return LOCK_PLATFORMS.map((platform) => ({
    name: `${name}:${platform}`,
    content: readFileSync(join(prebuilds, platform, `${LOCK_ADDON}.node`)),
  }));
}

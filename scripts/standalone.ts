// `npm run build:standalone`: dist/standalone/mmh, which is Bun's runtime, our loader and our chunks.
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "./bundle/block.ts";
import { buildLoader, buildTail } from "./bundle/executable.ts";

/** Fetched only here, for it is larger than all the other tools together. */
const BUN = `@oven/bun-linux-${process.arch === "arm64" ? "aarch64" : process.arch}`;
const BUN_VERSION = "1.5.0";

export async function main(): Promise<void> {
  if (process.platform !== "linux") throw new Error("the stand-alone executable is for Linux only");

  // Nothing reads this tail at start, so packing it would gain nothing.
  const { tail, open } = await buildTail({ isPacked: false });
  // Node gives a script its path as it was called. A program gets only the word that was typed.
  const loader = buildLoader(`
  import { keepStrayBytes } from "./scripts/bundle/bun-paths.ts";
  const builtin = require;
  keepStrayBytes(builtin("node:path"));
  const { existsSync } = builtin("node:fs");
  const { resolve } = builtin("node:path");
  const places = process.argv0.includes("/") ? [""] : (process.env.PATH ?? "").split(":");
  const called = places.map((place) => resolve(place, process.argv0)).find(existsSync);
  process.argv[1] = called ?? process.execPath;
  runChunk(builtin, ${open("process.execPath")}, MAIN_CHUNK);
`);

  const output = join(ROOT, "dist/standalone/mmh");
  const work = mkdtempSync(join(tmpdir(), "mmh-standalone-"));
  try {
    const run = (program: string, ...args: string[]): void =>
      void execFileSync(program, args, { cwd: work, stdio: "inherit" });
    run("npm", "install", "--ignore-scripts", "--prefix", ".", `${BUN}@${BUN_VERSION}`);
    writeFileSync(join(work, "loader.cjs"), loader);
    mkdirSync(join(output, ".."), { recursive: true });
    // Left to itself, Bun would obey a .env or bunfig.toml in the directory that a command runs in.
    const settings = ["--no-compile-autoload-dotenv", "--no-compile-autoload-bunfig"];
    const bun = join(work, "node_modules", BUN, "bin/bun");
    run(bun, "build", "--compile", "--bytecode", ...settings, "loader.cjs", "--outfile", output);
    appendFileSync(output, tail);
  } finally {
    rmSync(work, { recursive: true, force: true });
  }
}

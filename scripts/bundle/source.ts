/** Our own code as chunks: split wherever it has an `import()`, around one core that all share. */
import { basename, join } from "node:path";
import { build, type Plugin, transformSync } from "esbuild";
import { OWN_BLOCK } from "../../src/system/loader/chunk-loader.ts";
import { asChunk, type Block, MINIFIED, ROOT } from "./block.ts";

/** They come first, and so become MAIN_CHUNK and WORKER_CHUNK. */
const ENTRIES = ["src/main.ts", "src/cli/worker.ts"];

/** Nearly every command needs these, and all that they import. One chunk loads faster than thirty. */
const CORE = ["src/cli/dispatch.ts", "src/store/sequences/selection.ts", "src/switches/command.ts"];

/** esbuild groups files by the entry points that reach them, so have every one reach the core. */
const sharedCore: Plugin = {
  name: "shared core",
  setup(hooks) {
    hooks.onResolve({ filter: /\.ts$/ }, ({ kind, path, resolveDir }) =>
      kind === "entry-point" || kind === "dynamic-import"
        ? { namespace: "entry", path: join(resolveDir, path) }
        : undefined,
    );
    hooks.onLoad({ filter: /./, namespace: "entry" }, ({ path }) => ({
      contents: `${CORE.map((file) => `import "./${file}";`).join("")} export * from ${JSON.stringify(path)};`,
      resolveDir: ROOT,
    }));
  },
};

export async function sourceBlock(): Promise<Block> {
  const { outputFiles } = await build({
    target: MINIFIED.target,
    absWorkingDir: ROOT,
    entryPoints: ENTRIES.map((file, number) => ({ in: file, out: String(number) })),
    outdir: "dist",
    chunkNames: "[hash]",
    bundle: true,
    minifyIdentifiers: true,
    splitting: true,
    format: "esm",
    platform: "node",
    packages: "external",
    plugins: [sharedCore],
    write: false,
  });
  const texts = new Map(outputFiles.map(({ path, text }) => [`./${basename(path)}`, text]));
  const names = [...new Set([...ENTRIES.map((_, number) => `./${number}.js`), ...texts.keys()])];
  const numbered = (name: string): string => `.${names.indexOf(name)}`;
  const chunks = names.map((name) => {
    const code = toCommonJs(texts.get(name) ?? "").replace(/\.\/\w+\.js(?="\))/g, numbered);
    return minified(asChunk(code));
  });
  if (chunks.some((chunk) => chunk.includes("\0"))) throw new Error("a chunk holds a NUL");
  return { name: OWN_BLOCK, content: Buffer.from(chunks.join("\0")) };
}

/**
 * esbuild's own conversion wraps every export in getters, which costs start-up time in each chunk.
 * Our exports never change and our imports form no cycle, so plain copies will do. Loading one of
 * our modules has no effect, so an import that names nothing can go.
 */
function toCommonJs(module: string): string {
  return module
    .replace(
      /^import \{([^}]*)\} from (".*");$/gm,
      (_, names: string, from: string) =>
        `var {${names.replaceAll(" as ", ":")}} = require(${from});`,
    )
    .replace(/^import (?:\* as )?([\w$]+) from (".*");$/gm, "var $1 = require($2);")
    .replace(/^import ".*";$/gm, "")
    .replace(/\bimport\((".*?")\)/g, "Promise.resolve(require($1))")
    .replace(
      /^export \{([^}]*)\};$/m,
      (_, names: string) => `return {${names.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1")}};`,
    );
}

function minified(chunk: string): string {
  // An expression that nothing uses would be dropped.
  const { code } = transformSync(`chunk=${chunk}`, MINIFIED);
  return code.slice("chunk=".length);
}

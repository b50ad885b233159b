/** Our own code as chunks: split wherever it has an `import()`, around one core that all share. */
import { basename, join } from "node:path";
import { build, type Plugin } from "esbuild";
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

interface Module {
  text: string;
  exports: string[];
}

export async function sourceBlock(): Promise<Block> {
  const chunks = await asChunks(await split());
  if (chunks.some((chunk) => chunk.includes("\0"))) throw new Error("a chunk holds a NUL");
  return { name: OWN_BLOCK, content: Buffer.from(chunks.join("\0")) };
}

/** esbuild splits only into ES modules. They are given by file name, the entries first. */
async function split(): Promise<Map<string, Module>> {
  const { outputFiles, metafile } = await build({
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
    metafile: true,
    write: false,
  });
  const texts = new Map(outputFiles.map(({ path, text }) => [basename(path), text]));
  const names = [...ENTRIES.map((_, number) => `${number}.js`), ...texts.keys()];
  return new Map(
    names.map((name) => [
      `./${name}`,
      { text: texts.get(name) ?? "", exports: metafile.outputs[`dist/${name}`]?.exports ?? [] },
    ]),
  );
}

/** Node keeps the bytecode of an ES module only behind a flag, so each becomes CommonJS. */
async function asChunks(modules: Map<string, Module>): Promise<string[]> {
  const { outputFiles } = await build({
    ...MINIFIED,
    entryPoints: [...modules.keys()].map((name, number) => ({ in: name, out: String(number) })),
    outdir: "dist",
    bundle: true,
    format: "cjs",
    platform: "node",
    supported: { "dynamic-import": false },
    logOverride: { "ignored-bare-import": "silent" },
    plugins: [plainCopies(modules)],
    write: false,
  });
  return outputFiles.map(({ text }) => asChunk(text));
}

/**
 * Left to itself, esbuild makes a getter of each export, which costs time at start and at each call.
 * Our exports never change and our imports form no cycle, so each module is put between two small
 * ones, which copy the values in and out.
 */
function plainCopies(modules: Map<string, Module>): Plugin {
  const names = [...modules.keys()];
  const wrappings = {
    exported: (name: string, { exports }: Module) =>
      `import * as all from "${name}"; module.exports = {${exports.map((key) => `${key}: all.${key}`).join()}};`,
    module: (_: string, { text }: Module) => text,
    imported: (name: string, { exports }: Module) =>
      `const all = require("${name}");` +
      exports.map((key) => `export const ${key} = /* @__PURE__ */ (() => all.${key})();`).join(""),
  };
  return {
    name: "plain copies",
    setup(hooks) {
      hooks.onResolve({ filter: /./ }, ({ kind, namespace, path }) => {
        if (!modules.has(path)) return { path, external: true };
        if (kind === "entry-point") return { path, namespace: "exported" };
        if (namespace === "exported") return { path, namespace: "module" };
        // Loading one of our modules has no effect, so an import that names nothing can go.
        if (kind === "import-statement") return { path, namespace: "imported", sideEffects: false };
        return { path: `.${names.indexOf(path)}`, external: true };
      });
      for (const [namespace, wrap] of Object.entries(wrappings)) {
        hooks.onLoad({ filter: /./, namespace }, ({ path }) => {
          const module = modules.get(path);
          return module && { contents: wrap(path, module) };
        });
      }
    },
  };
}

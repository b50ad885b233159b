/** Our own code as chunks: split wherever it has an `import()`, around one core that all share. */
import { basename, join } from "node:path";
import { build, type Plugin } from "esbuild";
import { OWN_BLOCK, WHEN_USED } from "../../src/system/loader/chunk-loader.ts";
import { asChunk, type Block, MINIFIED, ROOT } from "./block.ts";

/** They come first, and so become MAIN_CHUNK and WORKER_CHUNK. */
const ENTRIES = ["src/main.ts", "src/cli/worker.ts"];

/** Nearly every command needs these, and all that they import. One chunk loads faster than thirty. */
const CORE = ["src/cli/dispatch.ts", "src/store/sequences/selection.ts", "src/switches/command.ts"];

/** Loading these takes work that few commands need. As entries, each gets a chunk to itself. */
const APART = ["draft", "mhl", "mime", "scan"].map((family) => `src/format/forms/${family}.ts`);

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
  isCore: boolean;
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
    entryPoints: [...ENTRIES, ...APART].map((file, number) => ({ in: file, out: String(number) })),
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
    names.map((name) => {
      const { exports = [], inputs = {} } = metafile.outputs[`dist/${name}`] ?? {};
      const isCore = CORE.some((file) => file in inputs);
      return [`./${name}`, { text: texts.get(name) ?? "", exports, isCore }];
    }),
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
 * Left to itself, esbuild makes a getter of each export, and of each name in one of Node's modules,
 * which costs time at start and at each call. None of them ever changes, so each module of ours is
 * put between small ones that copy the values out and in.
 */
function plainCopies(modules: Map<string, Module>): Plugin {
  const names = [...modules.keys()];
  const contentsBy: Record<string, (name: string) => string | undefined> = {
    exported(name) {
      const copies = modules.get(name)?.exports.map((key) => `${key}: all.${key}`);
      return `import * as all from "${name}"; module.exports = {${copies?.join() ?? ""}};`;
    },
    module: (name) => modules.get(name)?.text,
    imported(name) {
      const keys = modules.get(name)?.exports ?? Object.keys(module.require(name) as object);
      const copies = keys.map(
        (key) => `export const ${key} = /* @__PURE__ */ (() => all.${key})();`,
      );
      return `const all = require("${name}"); ${copies.join("")} export default all;`;
    },
  };
  return {
    name: "plain copies",
    setup(hooks) {
      hooks.onResolve({ filter: /./ }, ({ kind, namespace, path }) => {
        if (kind === "entry-point") return { path, namespace: "exported" };
        if (namespace === "exported") return { path, namespace: "module" };
        const chunk = modules.has(path) ? `.${names.indexOf(path)}` : undefined;
        if (kind !== "import-statement") return { path: chunk ?? path, external: true };
        // Loading one of our modules has no effect. So an import that names nothing can go, and
        // any other can wait until it is used.
        return chunk && !modules.get(path)?.isCore
          ? { path: WHEN_USED + chunk, external: true, sideEffects: false }
          : { path, namespace: "imported", sideEffects: false };
      });
      for (const [namespace, contentsOf] of Object.entries(contentsBy)) {
        hooks.onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: contentsOf(path) }));
      }
    },
  };
}

/** Our own code as chunks: split wherever it has an `import()`, around one core that all share. */
import { basename, join } from "node:path";
import { build, type Plugin, transformSync } from "esbuild";
import { MAIN_CHUNK, WORKER_CHUNK } from "../../src/system/loader/chunk-loader.ts";
import { type Chunk, ONE_LINE, ROOT } from "./chunk.ts";

const ENTRIES = { [MAIN_CHUNK]: "src/main.ts", [WORKER_CHUNK]: "src/cli/worker.ts" };

/** Nearly every command needs these, and all that they import. One chunk loads faster than thirty. */
const CORE = ["src/cli/dispatch.ts", "src/store/selection.ts", "src/switches/command.ts"];

/** Every start pays for each byte of the file, so what can afford a slower first run is compressed. */
const UNHURRIED = /^src\/(compose|transport|cli\/(own-|\w+\/)|format\/mime|message\/calendar)/;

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

export async function sourceChunks(): Promise<Chunk[]> {
  const { outputFiles, metafile } = await build({
    target: ONE_LINE.target,
    absWorkingDir: ROOT,
    entryPoints: Object.entries(ENTRIES).map(([name, file]) => ({
      in: file,
      out: basename(name, ".js"),
    })),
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
    metafile: true,
  });
  const shortNames = new Map(
    outputFiles.map(({ path }, number) => {
      const name = `./${basename(path)}`;
      return [name, name in ENTRIES ? name : `.${number}`];
    }),
  );
  const shortened = (name: string): string => shortNames.get(name) ?? name;
  return outputFiles.map(({ path, text }) => {
    const code = onOneLine(toCommonJs(text).replace(/\.\/\w+\.js(?="\))/g, shortened));
    const sources = Object.keys(metafile.outputs[`dist/${basename(path)}`]?.inputs ?? {});
    const isUnhurried = code.length > 1000 && sources.some((file) => UNHURRIED.test(file));
    return {
      name: shortened(`./${basename(path)}`),
      form: isUnhurried ? "compressed" : "plain",
      content: Buffer.from(code),
    };
  });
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
      (_, names: string) =>
        `module.exports = {${names.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1")}};`,
    );
}

/** Minified code has line ends only in its templates, and no `String.raw` of ours spans lines. */
function onOneLine(script: string): string {
  const { code } = transformSync(script, { target: ONE_LINE.target, minify: true, format: "cjs" });
  return code.trimEnd().replaceAll("\n", "\\n");
}

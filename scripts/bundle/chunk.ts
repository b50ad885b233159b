import { join } from "node:path";
import type { BuildOptions } from "esbuild";
import type { ChunkForm } from "../../src/system/loader/chunk-loader.ts";

export interface Chunk {
  /** What `require` is given to get it. */
  name: string;
  form: ChunkForm;
  content: Buffer;
}

export const ROOT = join(__dirname, "../..");

/** Each chunk must fit in a `//` comment, so nothing may put a raw line end in the code. */
export const ONE_LINE = {
  target: "node20",
  minify: true,
  legalComments: "none",
  supported: { "template-literal": false },
} satisfies BuildOptions;

import { join } from "node:path";
import type { BuildOptions } from "esbuild";

export interface Block {
  name: string;
  content: Buffer;
}

export const ROOT = join(__dirname, "../..");

export const MINIFIED = {
  target: "node20",
  minify: true,
  legalComments: "none",
} satisfies BuildOptions;

/** A chunk is a function that is given `require`, and gives what its CommonJS `code` exports. */
export function asChunk(code: string): string {
  return `(function(require){var module={};${code};return module.exports})`;
}

/** The `#forw` line of `forw -mime` and `repl -mime`, which counts even if `mime` is forgotten. */
import { occurrences } from "../message/byte-search.ts";
import { readHeader } from "../message/header.ts";
import type { Source } from "../message/source.ts";
import { fromBytes, toBytes } from "../system/text.ts";
import { asPlainText } from "./build.ts";
import { copiedLineTest } from "./directive-guard.ts";

const ENCLOSURE = /^#forw \[(?:forwarded messages?|original message)\] \+\/.* \d+\s*$/;

/** A draft that has such a line, with every other line that starts with `#` escaped. */
export function withEnclosuresOnly(draft: Source): Buffer | undefined {
  const source = asPlainText(draft);
  const header = readHeader(source);
  if (header.find("MIME-Version") || occurrences(source, "#forw [").next().done) return undefined;
  const isCopied = copiedLineTest(header);
  const isEnclosure = (line: string): boolean => ENCLOSURE.test(line) && !isCopied(line);
  const lines = fromBytes(source.read(header.bodyStart, source.size - header.bodyStart)).split(
    "\n",
  );
  if (!lines.some(isEnclosure)) return undefined;
  const escaped = lines.map((line) =>
    isEnclosure(line) || isCopied(line) ? line : line.replace(/^#/, "##"),
  );
  return Buffer.concat([source.read(0, header.bodyStart), toBytes(escaped.join("\n"))]);
}

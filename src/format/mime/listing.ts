/** The table of contents that mhlist prints. */
import { basename } from "node:path";
import { decodeWords } from "../../message/encoded-words.ts";
import { readHeader } from "../../message/header.ts";
import { encodedSize, nativeSize } from "../../message/mime/native.ts";
import { parseParameterField } from "../../message/mime/parameters.ts";
import { type Part, suggestedName } from "../../message/mime/part.ts";
import { mimeHabits } from "../../profile/habits/mime.ts";
import type { Mh } from "../../profile/mh.ts";
import { jsonLine } from "../json.ts";
import type { Content } from "../viewer/choice.ts";
import {
  columns,
  DESCRIPTION_WIDTH,
  descriptionOf,
  scaled,
  TYPE_WIDTH,
} from "../viewer/summary.ts";
import type { ParsedMessage } from "./input.ts";

const COMMENT_WIDTH = 65;
const INDENT = "\t     ";

interface ListingOptions {
  realsize?: boolean;
  verbose?: boolean;
  disposition?: boolean;
}

export function banner({ dialect }: Mh): string {
  const description = "description".padEnd(mimeHabits(dialect).descriptionPadding);
  return `${columns("msg", "part", "type/subtype", "size")} ${description}`;
}

export function listingLines(mh: Mh, message: ParsedMessage, options: ListingOptions): string[] {
  const label = String(parseInt(basename(message.name)) || 0);
  return flattened(message.content).flatMap((content) => [
    summary(mh, content.number === "" ? label : "", content, options),
    ...details(mh, content.part, options),
  ]);
}

export function jsonLines(message: ParsedMessage, options: ListingOptions): string[] {
  const { folder, name, content } = message;
  return flattened(content).map(({ part, number }) =>
    jsonLine({
      folder: folder ?? null,
      number: folder === undefined ? null : Number(name),
      part: number,
      type: part.type,
      size: sizeOf(part, options),
      encoding: part.encoding,
      parameters: Object.fromEntries(part.contentType.parameters),
      disposition: part.disposition?.value.toLowerCase() ?? null,
      filename: suggestedName(part) ?? null,
      description: descriptionOf(part) || null,
    }),
  );
}

function flattened(content: Content): Content[] {
  return [content, ...content.parts.flatMap(flattened)];
}

function summary(
  mh: Mh,
  label: string,
  { part, number }: Content,
  options: ListingOptions,
): string {
  const { kilo, verboseWidens, descriptionPadding } = mimeHabits(mh.dialect);
  const cut = (text: string, width: number): string =>
    options.verbose && verboseWidens ? text : Array.from(text).slice(0, width).join("");
  const size = scaled(sizeOf(part, options), kilo);
  const line = columns(label, number, cut(part.type, TYPE_WIDTH), size);
  const description = part.header.get("Content-Description");
  if (description === undefined) return line;
  return `${line} ${cut(description, DESCRIPTION_WIDTH).padEnd(descriptionPadding)}`;
}

function details(mh: Mh, part: Part, { verbose, disposition }: ListingOptions): string[] {
  const { parameterIndent, decodesParameters, listsExternalContent } = mimeHabits(mh.dialect);
  const { parameters, comments } = part.contentType;
  const shown = (line: string): string => (decodesParameters ? decodeWords(line) : line);
  const lines = verbose ? parameterLines(parameterIndent, parameters).map(shown) : [];
  if (verbose && comments.length > 0)
    lines.push(INDENT + `(${comments.join(" ")})`.padEnd(COMMENT_WIDTH));
  if (disposition && part.disposition) {
    lines.push(`${INDENT}disposition "${part.disposition.value}"`);
    if (verbose) lines.push(...parameterLines(`${INDENT}  `, part.disposition.parameters));
  }
  if (listsExternalContent && part.type === "message/external-body") {
    const header = readHeader(part.source, part.header.bodyStart, part.end);
    const { value } = parseParameterField(header.get("Content-Type") ?? "text/plain");
    lines.push(columns("", "", value.toLowerCase(), ""));
  }
  return lines.map((line) => line.replaceAll("\n", "?"));
}

function parameterLines(indent: string, parameters: Map<string, string>): string[] {
  return Array.from(parameters, ([name, value]) => `${indent}${name}="${value}"`);
}

function sizeOf(part: Part, { realsize = true }: ListingOptions): number {
  return realsize ? nativeSize(part) : encodedSize(part);
}

/** The table of contents that mhlist prints. */
import { basename } from "node:path";
import { displayOn, harmless } from "../format/display.ts";
import { jsonLine } from "../format/json.ts";
import { decodeWords } from "../message/encoded-words.ts";
import { encodedSize, nativeSize } from "../message/mime/native.ts";
import { type ParameterField, parseParameterField } from "../message/mime/parameters.ts";
import { externalPart } from "../message/mime/part.ts";
import { type Part, suggestedName } from "../message/mime/part.ts";
import { partHabits } from "../profile/habits/parts.ts";
import type { Mh } from "../profile/mh.ts";
import { type Content, flattened } from "./choice.ts";
import { eachMessage, type InputOptions, mimeInput, type ParsedMessage } from "./input.ts";
import { columns, DESCRIPTION_WIDTH, descriptionOf, scaled, TYPE_WIDTH } from "./summary.ts";

const COMMENT_WIDTH = 65;
const INDENT = "\t     ";

interface ListingOptions extends InputOptions {
  headers?: boolean;
  json?: boolean;
  realsize?: boolean;
  verbose?: boolean;
  disposition?: boolean;
}

/** Gives the status. */
export async function listMessages(
  mh: Mh,
  operands: readonly string[],
  options: ListingOptions,
): Promise<number> {
  const input = mimeInput(mh, operands, options);
  const display = displayOn(mh);
  if (options.headers !== false && !options.json) mh.stdout.line(banner(mh));
  const failures = await eachMessage(mh, input.messages, options, (message) => {
    if (options.json) for (const line of jsonLines(message, options)) mh.stdout.line(line);
    else for (const line of listingLines(mh, message, options)) display(`${harmless(line)}\n`);
  });
  input.remember();
  return failures > 0 ? 1 : 0;
}

export function banner({ dialect }: Mh): string {
  const description = "description".padEnd(partHabits(dialect).descriptionPadding);
  return `${columns("msg", "part", "type/subtype", "size")} ${description}`;
}

export function listingLines(
  mh: Mh,
  message: Pick<ParsedMessage, "name" | "content">,
  options: ListingOptions,
): string[] {
  const label = String(parseInt(basename(message.name)) || 0);
  return flattened(message.content).flatMap((content) =>
    partLines(mh, content.number === "" ? label : "", content, options),
  );
}

function jsonLines(message: ParsedMessage, options: ListingOptions): string[] {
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

function partLines(
  mh: Mh,
  label: string,
  { part, number }: Content,
  options: ListingOptions,
): string[] {
  const { kilo, listsExternalContent } = partHabits(mh.dialect);
  const size = scaled(sizeOf(part, options), kilo);
  const lines = [
    summary(mh, { label, number, size }, part, options),
    ...details(mh, part, options),
  ];
  const external = listsExternalContent ? externalPart(part) : undefined;
  if (!external) return lines;
  const blank = { label: "", number: "", size: "" };
  return [...lines, summary(mh, blank, external, options), ...details(mh, external, options)];
}

function summary(
  mh: Mh,
  { label, number, size }: { label: string; number: string; size: string },
  part: Part,
  { verbose }: ListingOptions,
): string {
  const { verboseWidens, descriptionPadding, decodesWords } = partHabits(mh.dialect);
  const cut = (text: string, width: number): string =>
    verbose && verboseWidens ? text : Array.from(text).slice(0, width).join("");
  const line = columns(label, number, cut(part.type, TYPE_WIDTH), size);
  const description = fieldText(part, "Content-Description");
  if (description === undefined) return line;
  const shown = decodesWords ? decodeWords(description).replaceAll("\n", " ") : description;
  return `${line} ${cut(shown, DESCRIPTION_WIDTH).padEnd(descriptionPadding)}`;
}

function details(mh: Mh, part: Part, { verbose, disposition }: ListingOptions): string[] {
  const { parameterIndent, decodesWords, reassembles } = partHabits(mh.dialect);
  const contentType = parseParameterField(fieldText(part, "Content-Type") ?? "");
  const { parameters, comments } = contentType;
  const shown = (line: string): string => (decodesWords ? decodeWords(line) : line);
  const lines = verbose ? parameterLines(parameterIndent, contentType).map(shown) : [];
  if (verbose && comments.length > 0) {
    lines.push(INDENT + `(${comments.join(" ")})`.padEnd(COMMENT_WIDTH));
  }
  if (verbose && reassembles && part.type === "message/partial") {
    const [id, number, total] = ["id", "number", "total"].map((name) => parameters.get(name));
    lines.push(
      `${INDENT}[message ${id ?? ""}, part ${number ?? ""}${total ? ` of ${total}` : ""}]`,
    );
  }
  if (disposition && part.disposition) {
    const field = parseParameterField(fieldText(part, "Content-Disposition") ?? "");
    lines.push(`${INDENT}disposition "${field.value}"`);
    if (verbose) lines.push(...parameterLines(`${INDENT}  `, field));
  }
  return lines.map((line) => line.replaceAll("\n", "?"));
}

/** As in nmh, a fold leaves a space for its line end, beside the one that follows it. */
function fieldText({ header }: Part, name: string): string | undefined {
  const field = header.find(name);
  if (!field) return undefined;
  const text = header.text(field).trim();
  return text.replace(/[\n\t]/g, " ");
}

/** As in nmh, those that came in sections are last, and in reverse. */
function parameterLines(indent: string, { parameters, continued }: ParameterField): string[] {
  const whole = [...parameters.keys()].filter((name) => !continued?.has(name));
  const names = [...whole, ...[...(continued ?? [])].reverse()];
  return names.map((name) => `${indent}${name}="${parameters.get(name) ?? ""}"`);
}

function sizeOf(part: Part, { realsize = true }: ListingOptions): number {
  return realsize ? nativeSize(part) : encodedSize(part);
}

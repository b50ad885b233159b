/** What a person would read of a part or a message. */
import { library } from "../../system/libraries.ts";
import { decoderFor } from "../charsets.ts";
import { contentOf, isAttachment, type Part } from "./part.ts";

const DEFAULT_WIDTH = 78;
/** A line longer than this is passed on in pieces rather than held whole. */
const LONGEST_LINE = 1024 * 1024;

/** A part's decoded content as text with LF line ends, a piece at a time. */
export function* textChunks(part: Part): Generator<string> {
  const decoder = decoderFor(part.contentType.parameters.get("charset") ?? "");
  let held = "";
  for (const chunk of contentOf(part)) {
    const text = held + decoder.write(chunk);
    held = text.endsWith("\r") ? "\r" : "";
    yield text.slice(0, text.length - held.length).replaceAll("\r\n", "\n");
  }
  yield held + decoder.end();
}

/** The same, with HTML rendered and flowed lines joined. */
export function readableChunks(part: Part, width = DEFAULT_WIDTH): Iterable<string> {
  const { parameters } = part.contentType;
  const whole = (): string => [...textChunks(part)].join("");
  if (part.type === "text/html") return [renderHtml(whole(), width)];
  if (parameters.get("format")?.toLowerCase() !== "flowed") return textChunks(part);
  return [unflow(whole(), parameters.get("delsp")?.toLowerCase() === "yes")];
}

/** The parts that make up a message's own text: no attachments, and the plainest alternative. */
export function bodyParts(part: Part): Part[] {
  if (part.parts.length === 0) {
    const isText = part.type.startsWith("text/") || part.type.startsWith("multipart/");
    return isText && !isAttachment(part) ? [part] : [];
  }
  const inner = part.parts.map(bodyParts).filter((parts) => parts.length > 0);
  if (part.type !== "multipart/alternative") return inner.flat();
  return inner.find((parts) => parts.every(({ type }) => type === "text/plain")) ?? inner[0] ?? [];
}

/** The same text, in pieces that end where lines do. */
export function* inWholeLines(chunks: Iterable<string>): Generator<string> {
  let held = "";
  for (const chunk of chunks) {
    const cut = chunk.lastIndexOf("\n") + 1 || (held.length > LONGEST_LINE ? chunk.length : 0);
    if (cut > 0) yield held + chunk.slice(0, cut);
    held = (cut > 0 ? "" : held) + chunk.slice(cut);
  }
  if (held !== "") yield held;
}

function renderHtml(html: string, width: number): string {
  return `${library.htmlToText().convert(html, { wordwrap: width, limits: { maxDepth: 200 } })}\n`;
}

/** RFC 3676: a line that ends in a space runs on into the next of the same quote depth. */
function unflow(text: string, deletesSpace: boolean): string {
  const paragraphs: { quotes: string; text: string }[] = [];
  let runsOn = false;
  for (const line of text.split("\n")) {
    const [prefix = "", quotes = ""] = /^(>*) ?/.exec(line) ?? [];
    const content = line.slice(prefix.length);
    const isFlowed = content.endsWith(" ") && content !== "-- ";
    const piece = isFlowed && deletesSpace ? content.slice(0, -1) : content;
    const last = paragraphs.at(-1);
    if (runsOn && last?.quotes === quotes && content !== "-- ") last.text += piece;
    else paragraphs.push({ quotes, text: piece });
    runsOn = isFlowed;
  }
  return paragraphs
    .map(({ quotes, text }) => (quotes && text ? `${quotes} ` : quotes) + text)
    .join("\n");
}

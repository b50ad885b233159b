/** What a person would read of a part or a message. */
import { decoderFor, encodeText } from "../charsets.ts";
import { renderHtml } from "../html/render.ts";
import { withLineFeeds } from "../lines.ts";
import type { Links } from "../links.ts";
import { unflow } from "./flowed.ts";
import { contentOf, type Part } from "./part.ts";

const DEFAULT_WIDTH = 78;
/** How many bytes of a page are searched for its charset. */
const PAGE_HEAD = 2048;

/** A part's decoded content as text with LF line ends, a piece at a time. */
export function textChunks(part: Part): Iterable<string> {
  return withLineFeeds(decodedChunks(part));
}

function* decodedChunks(part: Part): Generator<string> {
  const decoder = decoderFor(part.contentType.parameters.get("charset") ?? charsetInPage(part));
  for (const chunk of contentOf(part)) {
    const text = decoder.write(chunk);
    if (text !== "") yield text;
  }
  yield decoder.end();
}

/** A page may name its charset itself. One that can be read as ASCII is not in UTF-16. */
function charsetInPage(part: Part): string {
  if (part.type !== "text/html") return "";
  const [start] = contentOf(part);
  const head = start?.toString("latin1", 0, PAGE_HEAD) ?? "";
  return /<meta\s[^<>]*charset *= *["']?(?!utf-16)([\w-]+)/i.exec(head)?.[1] ?? "";
}

/** That text as bytes in `charset`. */
export function* convertedChunks(part: Part, charset: string): Generator<Buffer> {
  for (const text of textChunks(part)) yield encodeText(text, charset);
}

/** That text with HTML rendered and flowed lines joined. Given a `width`, those are refilled. */
export function readableChunks(part: Part, width?: number, links?: Links): Iterable<string> {
  const chunks = textChunks(part);
  if (part.type === "text/html")
    return [renderHtml([...chunks].join(""), width ?? DEFAULT_WIDTH, links)];
  return unflow(chunks, part.contentType.parameters, width);
}

/** Some senders put an empty plain part beside the real one. */
export function isBlank(part: Part): boolean {
  for (const chunk of textChunks(part)) if (/[^\s\p{Cf}]/u.test(chunk)) return false;
  return true;
}

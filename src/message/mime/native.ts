import { byteStrings, withLineFeeds } from "../lines.ts";
import { contentOf, gainsLineEnd, isFile, type Part } from "./part.ts";

/**
 * A part's content as a file here would hold it. A file has exactly the bytes that were encoded.
 * The message's own text gets LF for the CRLF of base64, or an end to its last quoted line.
 */
export function* nativeContent(part: Part): Generator<Buffer> {
  const isWide = /^(utf|ucs)-?(16|32|2|4)/i.test(part.contentType.parameters.get("charset") ?? "");
  const isOwnText = /^text\/(?:plain|html|enriched)$/.test(part.type) && !isWide && !isFile(part);
  yield* isOwnText && part.encoding === "base64" ? withoutCr(contentOf(part)) : contentOf(part);
  if (isOwnText && gainsLineEnd(part)) yield Buffer.from("\n");
}

export function nativeSize(part: Part): number {
  if (/^(?:7bit|8bit|binary)$/.test(part.encoding) || part.parts.length > 0)
    return encodedSize(part);
  let size = 0;
  for (const chunk of nativeContent(part)) size += chunk.length;
  return size;
}

export function encodedSize({ header, end }: Part): number {
  return Math.max(0, end - header.bodyStart);
}

function* withoutCr(chunks: Iterable<Buffer>): Generator<Buffer> {
  for (const text of withLineFeeds(byteStrings(chunks))) yield Buffer.from(text, "latin1");
}

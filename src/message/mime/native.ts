import { byteStrings, withLineFeeds } from "../lines.ts";
import { contentOf, gainsLineEnd, type Part } from "./part.ts";
import { needsDecoding } from "./transfer-encodings.ts";

interface TextHabits {
  /** Whether text that came in base64 keeps its CRLF. */
  keepsCrlf: boolean;
}

/**
 * A part's content as a file here would hold it. Text that came in base64 may get LF for
 * CRLF, and quoted-printable text gets an end to its last line.
 */
export function* nativeContent(part: Part, { keepsCrlf }: TextHabits): Generator<Buffer> {
  const isWide = /^(utf|ucs)-?(16|32|2|4)/i.test(part.contentType.parameters.get("charset") ?? "");
  const isText = part.type.startsWith("text/") && !isWide;
  const losesCr = isText && part.encoding === "base64" && !keepsCrlf;
  yield* losesCr ? withoutCr(contentOf(part)) : contentOf(part);
  if (isText && gainsLineEnd(part)) yield Buffer.from("\n");
}

export function nativeSize(part: Part, habits: TextHabits): number {
  if (!needsDecoding(part.encoding) || part.parts.length > 0) return encodedSize(part);
  let size = 0;
  for (const chunk of nativeContent(part, habits)) size += chunk.length;
  return size;
}

export function encodedSize({ header, end }: Part): number {
  return Math.max(0, end - header.bodyStart);
}

function* withoutCr(chunks: Iterable<Buffer>): Generator<Buffer> {
  for (const text of withLineFeeds(byteStrings(chunks))) yield Buffer.from(text, "latin1");
}

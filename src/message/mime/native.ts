import { contentOf, gainsLineEnd, type Part } from "./part.ts";

export interface TextHabits {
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
  yield* losesCr ? withLineFeeds(contentOf(part)) : contentOf(part);
  if (isText && gainsLineEnd(part)) yield Buffer.from("\n");
}

export function nativeSize(part: Part, habits: TextHabits): number {
  const isEncoded = part.encoding === "base64" || part.encoding === "quoted-printable";
  if (!isEncoded || part.parts.length > 0) return encodedSize(part);
  let size = 0;
  for (const chunk of nativeContent(part, habits)) size += chunk.length;
  return size;
}

export function encodedSize({ header, end }: Part): number {
  return Math.max(0, end - header.bodyStart);
}

function* withLineFeeds(chunks: Iterable<Buffer>): Generator<Buffer> {
  let held = "";
  for (const chunk of chunks) {
    const text = held + chunk.toString("latin1");
    held = text.endsWith("\r") ? "\r" : "";
    yield Buffer.from(text.slice(0, text.length - held.length).replaceAll("\r\n", "\n"), "latin1");
  }
  yield Buffer.from(held);
}

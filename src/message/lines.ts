/** A line longer than this is passed on in pieces rather than held whole. */
const LONGEST_LINE = 1024 * 1024;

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

/** The same text with LF for CRLF, even where that is split between two pieces. */
export function* withLineFeeds(chunks: Iterable<string>): Generator<string> {
  let held = "";
  for (const chunk of chunks) {
    const text = held + chunk;
    held = text.endsWith("\r") ? "\r" : "";
    yield text.slice(0, text.length - held.length).replaceAll("\r\n", "\n");
  }
  if (held !== "") yield held;
}

/** Bytes as text of one character a byte. */
export function* byteStrings(chunks: Iterable<Buffer>): Generator<string> {
  for (const chunk of chunks) yield chunk.toString("latin1");
}

/** Each line whole, however long, and without its end. */
export function* linesOf(chunks: Iterable<string>): Generator<[line: string, isEnded: boolean]> {
  let held = "";
  for (const chunk of chunks) {
    const lines = chunk.split("\n");
    lines[0] = held + (lines[0] ?? "");
    held = lines.pop() ?? "";
    for (const line of lines) yield [line, true];
  }
  if (held !== "") yield [held, false];
}

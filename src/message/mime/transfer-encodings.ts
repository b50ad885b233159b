/** Undoing base64 and quoted-printable. Text arguments hold one character a byte. */

/** A line longer than this is decoded in pieces rather than held whole. */
const LONGEST_LINE = 1024 * 1024;

/** Unlike Buffer.from, this goes on after padding, which some senders put on every line. */
export function decodeBase64(text: string): Buffer {
  return Buffer.concat(text.split(/=+/).map((run) => Buffer.from(run, "base64")));
}

/** An `=` that starts no escape stands for itself. */
export function decodeQuotedPrintable(text: string): Buffer {
  const decoded = text.replace(
    /=(?:([\da-f]{2})|[ \t]*\r?\n|$)|(?<![ \t])[ \t]+(?=\r?\n)/gi,
    (_, hex?: string) => (hex ? String.fromCharCode(parseInt(hex, 16)) : ""),
  );
  return Buffer.from(decoded, "latin1");
}

/** Decodes a body a piece at a time. With any other `encoding` the bytes pass as they are. */
export function decodeTransfer(encoding: string, chunks: Iterable<Buffer>): Iterable<Buffer> {
  if (encoding === "base64") return base64Chunks(chunks);
  if (encoding === "quoted-printable") return quotedPrintableChunks(chunks);
  return chunks;
}

function* quotedPrintableChunks(chunks: Iterable<Buffer>): Generator<Buffer> {
  for (const text of wholeLines(chunks)) yield decodeQuotedPrintable(text);
}

function* base64Chunks(chunks: Iterable<Buffer>): Generator<Buffer> {
  let held = "";
  for (const text of wholeLines(chunks)) {
    // A mailing list may add a plain footer, which starts with a rule or a signature's dashes.
    const footer = text.search(/^(?:--|__)/m);
    const digits =
      held + (footer < 0 ? text : text.slice(0, footer)).replace(/[^A-Za-z\d+/=]+/g, "");
    const unpadded = digits.length - digits.lastIndexOf("=") - 1;
    held = digits.slice(digits.length - (unpadded % 4));
    yield decodeBase64(digits.slice(0, digits.length - held.length));
    if (footer >= 0) break;
  }
  yield decodeBase64(held);
}

/** The same bytes, cut only after line ends or, in an endless line, outside any escape. */
function* wholeLines(chunks: Iterable<Buffer>): Generator<string> {
  let held = "";
  for (const chunk of chunks) {
    held += chunk.toString("latin1");
    let cut = held.lastIndexOf("\n") + 1;
    if (cut === 0 && held.length > LONGEST_LINE) {
      cut = held.length - (/=.?$/s.exec(held.slice(-2))?.[0].length ?? 0);
    }
    if (cut > 0) yield held.slice(0, cut);
    held = held.slice(cut);
  }
  if (held !== "") yield held;
}

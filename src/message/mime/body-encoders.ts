/** Applying base64 and quoted-printable (RFC 2045), a piece at a time. Lines end in LF. */

const LONGEST_LINE = 76;
const BYTES_IN_BASE64_LINE = (LONGEST_LINE / 4) * 3;
/** Where nmh breaks a quoted-printable line. */
const SOFT_BREAK_COLUMN = 74;
const MBOX_SEPARATOR = "From ";

/** With any other `encoding` than the two, the bytes pass as they are. */
export function encodeTransfer(encoding: string, chunks: Iterable<Buffer>): Iterable<Buffer> {
  if (encoding === "base64") return base64Lines(chunks);
  if (encoding === "quoted-printable") return quotedPrintableLines(chunks);
  return chunks;
}

function* base64Lines(chunks: Iterable<Buffer>): Generator<Buffer> {
  const encode = (bytes: Buffer): Buffer =>
    Buffer.from(bytes.toString("base64").replace(/.{1,76}/g, "$&\n"), "latin1");
  let held: Buffer = Buffer.alloc(0);
  for (const chunk of chunks) {
    const bytes = Buffer.concat([held, chunk]);
    const cut = bytes.length - (bytes.length % BYTES_IN_BASE64_LINE);
    yield encode(bytes.subarray(0, cut));
    held = bytes.subarray(cut);
  }
  yield encode(held);
}

function* quotedPrintableLines(chunks: Iterable<Buffer>): Generator<Buffer> {
  let column = 0;
  let followsSpace = false;
  const encode = (bytes: string, count: number): Buffer => {
    let encoded = "";
    for (let index = 0; index < count; index++) {
      const byte = bytes.charAt(index);
      const isSpace = byte === " " || byte === "\t";
      let piece = isSpace || (byte > " " && byte <= "~" && byte !== "=") ? byte : escapeByte(byte);
      // Space at the end of a line may be lost on the way, so a soft break follows it.
      const needsBreak = byte === "\n" ? followsSpace : column + piece.length >= LONGEST_LINE;
      if (needsBreak || column >= SOFT_BREAK_COLUMN) [encoded, column] = [`${encoded}=\n`, 0];
      if (column === 0 && bytes.startsWith(MBOX_SEPARATOR, index)) piece = escapeByte(byte);
      encoded += byte === "\n" ? byte : piece;
      column = byte === "\n" ? 0 : column + piece.length;
      followsSpace = isSpace;
    }
    return Buffer.from(encoded, "latin1");
  };

  let held = "";
  for (const chunk of chunks) {
    const bytes = held + chunk.toString("latin1");
    const count = Math.max(0, bytes.length - MBOX_SEPARATOR.length);
    yield encode(bytes, count);
    held = bytes.slice(count);
  }
  yield encode(held, held.length);
  if (column > 0) yield Buffer.from("=\n");
}

/** `=E9` for the byte that `character` stands for, or `%E9`. */
export function escapeByte(character: string, mark = "="): string {
  return mark + character.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0");
}

/** The same text with each line, whether it ends in LF or in CRLF, ending in `lineEnd`. */
export function* withLineEnds(lineEnd: "\n" | "\r\n", chunks: Iterable<Buffer>): Generator<Buffer> {
  let held = "";
  for (const chunk of chunks) {
    const text = held + chunk.toString("latin1");
    held = text.endsWith("\r") ? "\r" : "";
    const whole = text.slice(0, text.length - held.length);
    yield Buffer.from(whole.replace(/\r?\n/g, lineEnd), "latin1");
  }
  yield Buffer.from(held);
}

/** The same bytes, with a line end after the last line if it has none. */
export function* withFinalLineEnd(chunks: Iterable<Buffer>, lineEnd = "\n"): Generator<Buffer> {
  let last = 0x0a;
  for (const chunk of chunks) {
    last = chunk.at(-1) ?? last;
    yield chunk;
  }
  if (last !== 0x0a) yield Buffer.from(lineEnd);
}

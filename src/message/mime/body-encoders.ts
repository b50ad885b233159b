/** Applying base64 and quoted-printable (RFC 2045), a piece at a time. Lines end in LF. */

const LONGEST_LINE = 76;
const BYTES_IN_BASE64_LINE = (LONGEST_LINE / 4) * 3;
/** Where nmh breaks a quoted-printable line. */
const SOFT_BREAK_COLUMN = 74;
/** A soft break and an escape. */
const MOST_BYTES_FOR_ONE = "=\n=XX".length;
const MBOX_SEPARATOR = [...Buffer.from("From ")];
const HEX_DIGITS = "0123456789ABCDEF";
const [TAB, LF, SPACE, EQUALS, DELETE] = [0x09, 0x0a, 0x20, 0x3d, 0x7f];

/** With any other `encoding` than the two, the bytes pass as they are. */
export function encodeTransfer(encoding: string, chunks: Iterable<Buffer>): Iterable<Buffer> {
  if (encoding === "base64") return base64Lines(chunks);
  if (encoding === "quoted-printable") return quotedPrintableLines(chunks);
  return chunks;
}

function* base64Lines(chunks: Iterable<Buffer>): Generator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for (const chunk of chunks) {
    const bytes = Buffer.concat([held, chunk]);
    const cut = bytes.length - (bytes.length % BYTES_IN_BASE64_LINE);
    yield inLines(bytes.toString("base64", 0, cut));
    held = bytes.subarray(cut);
  }
  yield inLines(held.toString("base64"));
}

/** Moves each line to its place within one buffer, the last first. */
function inLines(digits: string): Buffer {
  const count = Math.ceil(digits.length / LONGEST_LINE);
  const lines = Buffer.allocUnsafe(digits.length + count);
  lines.write(digits, "latin1");
  for (let line = count - 1; line >= 0; line--) {
    const start = line * LONGEST_LINE;
    const end = Math.min(start + LONGEST_LINE, digits.length);
    lines.copyWithin(start + line, start, end);
    lines[end + line] = LF;
  }
  return lines;
}

function* quotedPrintableLines(chunks: Iterable<Buffer>): Generator<Buffer> {
  let column = 0;
  let followsSpace = false;
  const encode = (bytes: Buffer, count: number): Buffer => {
    const encoded = Buffer.allocUnsafe(count * MOST_BYTES_FOR_ONE);
    let size = 0;
    for (let index = 0; index < count; index++) {
      const byte = bytes[index] ?? 0;
      const isSpace = byte === SPACE || byte === TAB;
      const isSafe = isSpace || byte === LF || (byte > SPACE && byte < DELETE && byte !== EQUALS);
      // Space at the end of a line may be lost on the way, so a soft break follows it.
      const isFull = isSafe ? column >= SOFT_BREAK_COLUMN : column + 3 >= LONGEST_LINE;
      if (byte === LF ? followsSpace : isFull) {
        size = encoded.writeUInt8(LF, encoded.writeUInt8(EQUALS, size));
        column = 0;
      }
      if (isSafe && !(column === 0 && looksLikeSeparator(bytes, index))) {
        encoded[size++] = byte;
        column = byte === LF ? 0 : column + 1;
      } else {
        encoded[size++] = EQUALS;
        encoded[size++] = HEX_DIGITS.charCodeAt(byte >> 4);
        encoded[size++] = HEX_DIGITS.charCodeAt(byte & 0xf);
        column += 3;
      }
      followsSpace = isSpace;
    }
    return encoded.subarray(0, size);
  };

  let held: Buffer = Buffer.alloc(0);
  for (const chunk of chunks) {
    const bytes = Buffer.concat([held, chunk]);
    const count = Math.max(0, bytes.length - MBOX_SEPARATOR.length);
    yield encode(bytes, count);
    held = bytes.subarray(count);
  }
  yield encode(held, held.length);
  if (column > 0) yield Buffer.from("=\n");
}

function looksLikeSeparator(bytes: Buffer, start: number): boolean {
  return MBOX_SEPARATOR.every((byte, offset) => bytes[start + offset] === byte);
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
  let last = LF;
  for (const chunk of chunks) {
    last = chunk.at(-1) ?? last;
    yield chunk;
  }
  if (last !== LF) yield Buffer.from(lineEnd);
}

/** Undoing base64, quoted-printable and uuencode. Text arguments hold one character a byte. */
import { byteStrings, inWholeLines } from "../lines.ts";

/** A line longer than this is decoded in pieces rather than held whole. */
const LONGEST_LINE = 1024 * 1024;

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/** Each byte's value as a digit: -1 in the first table, and NaN in the second, if it is none. */
const DIGIT_VALUES = new Int8Array(256).map((_, byte) => DIGITS.indexOf(String.fromCharCode(byte)));
const HEX_VALUES = new Float32Array(256).map((_, byte) => parseInt(String.fromCharCode(byte), 16));
const [TAB, LF, CR, SPACE, EQUALS] = [0x09, 0x0a, 0x0d, 0x20, 0x3d];
const SOFT_BREAK = /=(?:[ \t]*\r?\n|$)/y;
/** A mailing list may add a plain footer: a line that starts `--` or `__`, or words after a gap. */
const FOOTER =
  /\n(?:--|__)|(?:=|[^\r\n]\r?\n)\s{0,12}\n(?=[^\n]{0,80}?(?:[^\s=] [^\s=]|[:@]|[*~#]{3}))/;
/** No match of FOOTER looks at more bytes than this. */
const FOOTER_REACH = 100;

/** Unlike Buffer.from, this goes on after padding, which some senders put on every line. */
export function decodeBase64(text: string): Buffer {
  return Buffer.concat(text.split(/=+/).map((run) => Buffer.from(run, "base64")));
}

/** An `=` that starts no escape stands for itself. Blanks at the end of a line are not content. */
export function decodeQuotedPrintable(text: string): Buffer {
  const bytes = Buffer.from(text, "latin1");
  let length = 0;
  /** Where the blanks that have just been copied begin. */
  let blanks = 0;
  for (let at = 0; at < bytes.length; at++) {
    let byte = bytes[at] ?? 0;
    if (byte === EQUALS) {
      const value =
        (HEX_VALUES[bytes[at + 1] ?? 0] ?? NaN) * 16 + (HEX_VALUES[bytes[at + 2] ?? 0] ?? NaN);
      SOFT_BREAK.lastIndex = at;
      if (value >= 0) {
        byte = value;
        at += 2;
      } else if (SOFT_BREAK.test(text)) {
        at = SOFT_BREAK.lastIndex - 1;
        blanks = length;
        continue;
      }
    } else if (byte === SPACE || byte === TAB) {
      bytes[length++] = byte;
      continue;
    } else if (byte === LF || (byte === CR && bytes[at + 1] === LF)) length = blanks;
    bytes[length++] = byte;
    blanks = length;
  }
  return bytes.subarray(0, length);
}

/** Its first character gives its length. Spaces stand for zeros, and may have been cut off. */
export function decodeUuLine(line: string): Buffer {
  const digit = (at: number): number => ((line.charCodeAt(at) || SPACE) - SPACE) & 0x3f;
  const bytes = Buffer.allocUnsafe(digit(0));
  for (let index = 0; index < bytes.length; index++) {
    const at = 1 + Math.floor((index * 4) / 3);
    bytes[index] = ((digit(at) << 6) | digit(at + 1)) >> (4 - 2 * (index % 3));
  }
  return bytes;
}

/** A body whose transfer encoding is x-uuencode. The lines around its data are in lower case. */
export function* uuChunks(chunks: Iterable<Buffer>): Generator<Buffer> {
  for (const text of inWholeLines(byteStrings(chunks))) {
    const [data = "", after] = text.split(/^end\b/m, 2);
    yield Buffer.concat((data.match(/^[!-M][ -`]*$/gm) ?? []).map(decodeUuLine));
    if (after !== undefined) return;
  }
}

export function needsDecoding(encoding: string): boolean {
  return encoding === "base64" || encoding === "quoted-printable";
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
  const state: Base64State = { bits: 0, count: 0 };
  for (const chunk of beforeFooter(chunks)) yield decodeBase64Chunk(chunk, state);
}

function* beforeFooter(chunks: Iterable<Buffer>): Generator<Buffer> {
  let held: Buffer = Buffer.alloc(0);
  for (const chunk of chunks) {
    if (held.length > FOOTER_REACH) yield held.subarray(0, -FOOTER_REACH);
    held = Buffer.concat([held.subarray(-FOOTER_REACH), chunk]);
    const footer = FOOTER.exec(held.toString("latin1"));
    if (footer) {
      yield held.subarray(0, footer.index + 1);
      return;
    }
  }
  yield held;
}

interface Base64State {
  /** The low `count` bits are not yet part of a byte. */
  bits: number;
  count: number;
}

/** Skips what is not a digit, and starts afresh after padding. */
function decodeBase64Chunk(chunk: Buffer, state: Base64State): Buffer {
  const decoded = Buffer.allocUnsafe(chunk.length);
  let { bits, count } = state;
  let length = 0;

  for (let at = 0; at < chunk.length; at++) {
    const byte = chunk[at] ?? 0;
    const digit = DIGIT_VALUES[byte] ?? -1;
    if (digit >= 0) {
      bits = (bits << 6) | digit;
      count += 6;
      if (count < 8) continue;
      count -= 8;
      decoded[length++] = bits >> count;
    } else if (byte === EQUALS) count = 0;
  }
  Object.assign(state, { bits, count });
  return decoded.subarray(0, length);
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
  // The last line of a part has no line end, but its blanks are no content either.
  let end = held.length;
  while (held[end - 1] === " " || held[end - 1] === "\t") end--;
  if (end > 0) yield held.slice(0, end);
}

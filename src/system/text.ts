/**
 * File names, arguments and settings are bytes that are usually UTF-8. They are held as strings in
 * which each stray byte 0xNN stands as the lone surrogate U+DCNN, so that it survives the trip back.
 */
const STRAY_BASE = 0xdc00;
const STRAY_BYTE = /[\udc80-\udcff]/u;
const UTF8_OR_STRAY =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}|[\x80-\xff]/g;

export function fromBytes(bytes: Buffer): string {
  const text = bytes.toString();
  if (!text.includes("\ufffd")) return text;
  return bytes
    .toString("latin1")
    .replace(UTF8_OR_STRAY, (run) =>
      run.length > 1
        ? Buffer.from(run, "latin1").toString()
        : String.fromCharCode(STRAY_BASE + run.charCodeAt(0)),
    );
}

export function toBytes(text: string): Buffer {
  if (!hasStrayBytes(text)) return Buffer.from(text);
  const pieces = text.split(/([\udc80-\udcff])/u);
  return Buffer.concat(
    pieces.map((piece, index) =>
      index % 2 === 0 ? Buffer.from(piece) : Buffer.of(piece.charCodeAt(0) - STRAY_BASE),
    ),
  );
}

export function hasStrayBytes(text: string): boolean {
  return !text.isWellFormed() && STRAY_BYTE.test(text);
}

/** Reads a settings file as editors save it: with a byte-order mark, in UTF-16, with CRLF or CR. */
export function decodeTextFile(bytes: Buffer): string {
  return decodeUnicode(bytes)
    .replace(/^\ufeff/, "")
    .replace(/\r+\n|\r/g, "\n");
}

function decodeUnicode(bytes: Buffer): string {
  const [first, second] = bytes;
  if (bytes.length % 2 === 0) {
    const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
    const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
    if (isLittleEndian) return bytes.toString("utf16le");
    if (isBigEndian) return Buffer.from(bytes).swap16().toString("utf16le");
  }
  return fromBytes(bytes);
}

/** Splits at white space, as MH does everywhere: there is no quoting. */
export function words(text: string | undefined): string[] {
  return text?.match(/[^ \t\r\n]+/g) ?? [];
}

const SURROGATE = /[\ud800-\udfff]/;

/** Orders as strcmp does. */
export function byBytes(a: string, b: string): number {
  if (SURROGATE.test(a) || SURROGATE.test(b)) return Buffer.compare(toBytes(a), toBytes(b));
  return a < b ? -1 : Number(a > b);
}

export function sortedByBytes(texts: readonly string[]): string[] {
  return SURROGATE.test(texts.join("")) ? texts.toSorted(byBytes) : texts.toSorted();
}

export function byteLength(text: string): number {
  return hasStrayBytes(text) ? toBytes(text).length : Buffer.byteLength(text);
}

/** Pads as printf does, counting bytes: front ends read these columns by position. */
export function padBytes(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - byteLength(text)));
}

/** The greatest `measure` among `items`, or 0. Unlike Math.max(...), takes any number of them. */
export function widest<T>(items: readonly T[], measure: (item: T) => number): number {
  return items.reduce((most, item) => Math.max(most, measure(item)), 0);
}

export function digits(number: number): number {
  return String(number).length;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

import { fail } from "../system/errors.ts";
import { guessText } from "./charsets.ts";
import type { Source } from "./source.ts";

const FIRST_READ = 4096;
/** With its colon, a name must fit in a line of RFC 5322 (2.1.1). */
const LONGEST_NAME = 997;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";
export const LARGEST_HEADER = 16 * 1024 * 1024;

export interface Field {
  /** As it is spelled in the message. */
  readonly name: string;
  /** Offsets from the start of the header: of the name, past the colon, past the last line end. */
  readonly start: number;
  readonly valueStart: number;
  readonly end: number;
}

/** The header of a message, a draft or a MIME part. */
export class Header {
  private allFields: Field[] | undefined;

  constructor(
    /** What was read, one character a byte. It may run on into the body. */
    private readonly bytes: string,
    /** The offset of each field, and then of what follows the last. Most are never looked at. */
    private readonly offsets: readonly number[],
    /** The `nameKey` of each field. */
    private readonly keys: readonly number[],
    /** The offset in the source at which the header starts. */
    readonly start: number,
    /** The offset in the source that follows the blank line, or the dashes of a draft. */
    readonly bodyStart: number,
  ) {}

  get fields(): readonly Field[] {
    return (this.allFields ??= this.offsets.slice(1).map((_, index) => this.fieldAt(index)));
  }

  get isEmpty(): boolean {
    return this.offsets.length === 1;
  }

  /** The offset in the source that follows the last field. */
  get end(): number {
    return this.start + (this.isEmpty ? 0 : (this.offsets.at(-1) ?? 0));
  }

  /** The first field called `name`, in any letter case. */
  find(name: string): Field | undefined {
    const index = this.indexOf(name, 0);
    return index < 0 ? undefined : this.fieldAt(index);
  }

  findAll(name: string): Field[] {
    const found: Field[] = [];
    for (let index = this.indexOf(name, 0); index >= 0; index = this.indexOf(name, index + 1)) {
      found.push(this.fieldAt(index));
    }
    return found;
  }

  /** The first such field's text on one line, without the space around it. Encoded words stay. */
  get(name: string): string | undefined {
    const field = this.find(name);
    return field && this.unfolded(field);
  }

  getAll(name: string): string[] {
    return this.findAll(name).map((field) => this.unfolded(field));
  }

  unfolded(field: Field): string {
    return this.text(field).replaceAll("\n", "").trim();
  }

  /** All that follows the colon, folds and last line end included, with LF for CRLF. */
  text({ valueStart, end }: Field): string {
    const value = this.bytes.slice(valueStart, end);
    return guessText(value.includes("\r") ? value.replaceAll("\r\n", "\n") : value);
  }

  /** The whole field exactly as it is stored. */
  raw({ start, end }: Field): Buffer {
    return Buffer.from(this.bytes.slice(start, end), "latin1");
  }

  /** As much of the body as happened to be read along with the header, one character a byte. */
  get bodyInHand(): string {
    return this.bytes.slice(this.bodyStart - this.start);
  }

  private indexOf(name: string, from: number): number {
    const key = nameKey(name, 0, name.length);
    for (let index = from; (index = this.keys.indexOf(key, index)) >= 0; index++) {
      if (isNameAt(this.bytes, this.offsets[index] ?? 0, name)) return index;
    }
    return -1;
  }

  private fieldAt(index: number): Field {
    const made = this.allFields?.[index];
    if (made) return made;
    const start = this.offsets[index] ?? 0;
    const colon = this.bytes.indexOf(":", start);
    const name = this.bytes.slice(start, colon).trimEnd();
    return { name, start, valueStart: colon + 1, end: this.offsets[index + 1] ?? 0 };
  }
}

/** Whether `name` stands at `start`, in any letter case. */
function isNameAt(bytes: string, start: number, name: string): boolean {
  for (let at = start; at < start + name.length; at++) {
    if (lowerCase(bytes.charCodeAt(at)) !== lowerCase(name.charCodeAt(at - start))) return false;
  }
  return true;
}

/** The length and the initial of a name. It tells most names apart without a look at their text. */
function nameKey(text: string, start: number, colon: number): number {
  let end = colon;
  while (end > start && isBlank(text.charCodeAt(end - 1))) end--;
  // The low five bits of a letter are the same in both cases.
  return (end - start) * 0x20 + (text.charCodeAt(start) & 0x1f);
}

function isBlank(code: number): boolean {
  return code === 0x20 || code === 0x09;
}

function lowerCase(code: number): number {
  return code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
}

/** Reads the header that starts at `start`, and little more. */
export function readHeader(source: Source, start = 0, end = Infinity): Header {
  for (let length = FIRST_READ; ; length = Math.min(length * 4, LARGEST_HEADER + FIRST_READ)) {
    const bytes = source.read(start, Math.min(length, end - start)).toString("latin1");
    const parsed = parseFields(bytes, bytes.length < length);
    if (parsed) {
      return new Header(bytes, parsed.offsets, parsed.keys, start, start + parsed.bodyStart);
    }
    if (length > LARGEST_HEADER) fail("the header is larger than the limit of 16 MiB");
  }
}

/** The last line of a file that ends in its header, if that line has no colon. MH calls it an error. */
export function unendedField(source: Source, { end, bodyStart }: Header): string | undefined {
  if (end !== bodyStart) return undefined;
  const rest = source.read(bodyStart, LONGEST_NAME + 1).toString("latin1");
  return rest.length > LONGEST_NAME ? undefined : /^([^\n]+)\n?$/.exec(rest)?.[1];
}

/**
 * Gives undefined if more bytes are needed. As in nmh, the header ends at an empty line, at a line
 * that starts with a dash, or before a line with no colon; and an mbox `From ` line is a field.
 */
function parseFields(
  bytes: string,
  isWhole: boolean,
): { offsets: number[]; keys: number[]; bodyStart: number } | undefined {
  const offsets: number[] = [];
  const keys: number[] = [];
  let start = bytes.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
  while (start < bytes.length) {
    const end = bytes.indexOf("\n", start) + 1 || (isWhole ? bytes.length : 0);
    if (end === 0) return undefined;

    if (offsets.length === 0 || !isBlank(bytes.charCodeAt(start))) {
      offsets.push(start);
      const first = bytes[start];
      if (first === "\n" || first === "-" || (first === "\r" && end - start <= 2)) {
        return { offsets, keys, bodyStart: end };
      }
      const colon = bytes.indexOf(":", start);
      if (colon < 0 || colon >= end) return { offsets, keys, bodyStart: start };
      keys.push(nameKey(bytes, start, colon));
    }
    start = end;
  }
  return isWhole ? { offsets: [...offsets, start], keys, bodyStart: start } : undefined;
}

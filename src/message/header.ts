import { fail } from "../system/errors.ts";
import { fieldOffsets, nameKey } from "./field-offsets.ts";
import { declaredCharset, RAW_TEXT, rawText } from "./raw-text.ts";
import { asOrdinary, isSavedForm } from "./saved-forms.ts";
import type { Source } from "./source.ts";

const FIRST_READ = 8192;
/** How much of a multipart body is enough to find the charset of its first part in. */
const BODY_HEAD = 1024;
/** With its colon, a name must fit in a line of RFC 5322 (2.1.1). */
const LONGEST_NAME = 997;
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
  /** That of the multipart or message around it, whose charset it may need. */
  outer: Header | undefined;
  /** The start of the file, if it is an .emlx or its lines end in CR. */
  savedHead: string | undefined;
  private allFields: Field[] | undefined;
  private declared: { charset: string | undefined } | undefined;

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

  /** The first line within it that is neither a field nor a fold. */
  get strayLine(): string | undefined {
    const texts = this.fields.map(({ start, end }) => this.bytes.slice(start, end));
    return texts.map((text) => /\n([^ \t].*)/.exec(text)?.[1]).find(Boolean);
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
  text({ name, valueStart, end }: Field): string {
    const stored = this.bytes.slice(valueStart, end);
    const value = stored.includes("\r") ? stored.replaceAll("\r\n", "\n") : stored;
    const isOneLine = value.indexOf("\n") === value.length - 1;
    return rawText(isOneLine ? value : withoutStrayLines(name, value), () => this.charset);
  }

  /** The charset of the body, or of its first part, as far as that is in hand. */
  get charset(): string | undefined {
    this.declared ??= { charset: declaredCharset(this.bytes) ?? this.outer?.charset };
    return this.declared.charset;
  }

  /** What the body is to be read from, given the source that this was read from. */
  bodySource(source: Source): Source {
    return this.savedHead === undefined ? source : asOrdinary(source, this.savedHead);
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

/** A stray line is taken for a fold where it goes on with a subject or a list, and else left out. */
function withoutStrayLines(name: string, value: string): string {
  if (!/\n[^ \t]/.test(value)) return value;
  const folded = /^subject$/i.test(name) ? /\n(?=[^ \t])/g : /(?<=[,;] ?)\n(?=[^ \t])/g;
  return value.replace(folded, "\n ").replace(/\n[^ \t][^\n]*/g, "");
}

/** Whether `name` stands at `start`, in any letter case. */
function isNameAt(bytes: string, start: number, name: string): boolean {
  for (let at = start; at < start + name.length; at++) {
    if (lowerCase(bytes.charCodeAt(at)) !== lowerCase(name.charCodeAt(at - start))) return false;
  }
  return true;
}

function lowerCase(code: number): number {
  return code >= 0x41 && code <= 0x5a ? code + 0x20 : code;
}

/** Reads the header that starts at `start`, and little more. */
export function readHeader(source: Source, start = 0, end = Infinity): Header {
  const head = source.read(start, Math.min(FIRST_READ, end - start)).toString("latin1");
  if (start > 0 || !isSavedForm(head)) return headerFrom(head, source, start, end);
  const header = headerFrom(undefined, asOrdinary(source, head), start, end);
  header.savedHead = head;
  return header;
}

function headerFrom(head: string | undefined, source: Source, start: number, end: number): Header {
  for (let length = FIRST_READ; ; length = Math.min(length * 4, LARGEST_HEADER + FIRST_READ)) {
    const bytes =
      (length === FIRST_READ && head) ||
      source.read(start, Math.min(length, end - start)).toString("latin1");
    const isWhole = bytes.length < length;
    const found = fieldOffsets(bytes, isWhole);
    const isShort = !isWhole && bytes.length - (found?.bodyStart ?? 0) < BODY_HEAD;
    if (found && !(isShort && RAW_TEXT.test(bytes))) {
      return new Header(bytes, found.offsets, found.keys, start, start + found.bodyStart);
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

import { fail } from "../system/errors.ts";
import { guessText } from "./charsets.ts";
import type { Source } from "./source.ts";

const FIRST_READ = 4096;
const LARGEST_HEADER = 16 * 1024 * 1024;

export interface Field {
  /** As it is spelled in the message. */
  readonly name: string;
  /** Offsets from the start of the header: of the name, past the colon, past the last line end. */
  readonly start: number;
  readonly valueStart: number;
  end: number;
}

/** The header of a message, a draft or a MIME part. */
export class Header {
  constructor(
    /** What was read, one character a byte. It may run on into the body. */
    private readonly bytes: string,
    readonly fields: readonly Field[],
    /** The offset in the source at which the header starts. */
    readonly start: number,
    /** The offset in the source that follows the blank line, or the dashes of a draft. */
    readonly bodyStart: number,
  ) {}

  /** The offset in the source that follows the last field. */
  get end(): number {
    return this.start + (this.fields.at(-1)?.end ?? 0);
  }

  /** The first field called `name`, in any letter case. */
  find(name: string): Field | undefined {
    const wanted = name.toLowerCase();
    return this.fields.find((field) => isCalled(field, wanted));
  }

  findAll(name: string): Field[] {
    const wanted = name.toLowerCase();
    return this.fields.filter((field) => isCalled(field, wanted));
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
}

function isCalled({ name }: Field, lowerCaseName: string): boolean {
  return name.length === lowerCaseName.length && name.toLowerCase() === lowerCaseName;
}

/** Reads the header that starts at `start`, and little more. */
export function readHeader(source: Source, start = 0, end = Infinity): Header {
  for (let length = FIRST_READ; ; length = Math.min(length * 4, LARGEST_HEADER + FIRST_READ)) {
    const bytes = source.read(start, Math.min(length, end - start)).toString("latin1");
    const parsed = parseFields(bytes, bytes.length < length);
    if (parsed) return new Header(bytes, parsed.fields, start, start + parsed.bodyStart);
    if (length > LARGEST_HEADER) fail("the header is larger than the limit of 16 MiB");
  }
}

/**
 * Gives undefined if more bytes are needed. As in nmh, the header ends at an empty line, at a line
 * that starts with a dash, or before a line with no colon; and an mbox `From ` line is a field.
 */
function parseFields(
  bytes: string,
  isWhole: boolean,
): { fields: Field[]; bodyStart: number } | undefined {
  const fields: Field[] = [];
  let open: Field | undefined;
  let start = bytes.startsWith("\xef\xbb\xbf") ? 3 : 0;
  while (start < bytes.length) {
    const end = bytes.indexOf("\n", start) + 1 || (isWhole ? bytes.length : 0);
    if (end === 0) return undefined;

    const first = bytes[start];
    if (open && (first === " " || first === "\t")) {
      open.end = end;
    } else if (first === "\n" || first === "-" || (first === "\r" && end - start <= 2)) {
      return { fields, bodyStart: end };
    } else {
      const colon = bytes.indexOf(":", start);
      if (colon < 0 || colon >= end) return { fields, bodyStart: start };
      open = { name: bytes.slice(start, colon).trimEnd(), start, valueStart: colon + 1, end };
      fields.push(open);
    }
    start = end;
  }
  return isWhole ? { fields, bodyStart: start } : undefined;
}

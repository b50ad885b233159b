/** The tree of a message's parts, as offsets into it. No body is held in memory. */
import { fail } from "../../system/errors.ts";
import { peek } from "../byte-search.ts";
import { decodeWords } from "../encoded-words.ts";
import { type Header, readHeader } from "../header.ts";
import { bufferSource, chunksOf, type Source } from "../source.ts";
import { partRanges } from "./boundaries.ts";
import { type ParameterField, parseParameterField } from "./parameters.ts";
import { decodeTransfer, needsDecoding, uuChunks } from "./transfer-encodings.ts";

const DEEPEST = 100;
const LONGEST_ENCODED_LINE = 76;
export const MOST_PARTS = 10_000;
const REPORT =
  /^message\/(?:(?:global-)?(?:delivery-status|disposition-notification)|global-headers|feedback-report)$/;

export interface Part {
  readonly source: Source;
  /** Its `start` and `bodyStart` say where the part and its body begin. */
  readonly header: Header;
  readonly end: number;
  /** Such as `text/plain`, in lower case. */
  readonly type: string;
  readonly contentType: ParameterField;
  readonly disposition: ParameterField | undefined;
  /** The transfer encoding, in lower case. */
  readonly encoding: string;
  /** The parts of a multipart, in the order of the message. */
  readonly parts: readonly Part[];
  /** The message inside a message/rfc822 or message/global part. */
  readonly enclosed: Part | undefined;
  /** What a MessageView has found packed in it, as in winmail.dat. It is still a leaf itself. */
  unwrapped?: Unwrapped;
  /** If it stands in place of its encrypted wrapper: which part of that held it, or 0 for all. */
  storedAt?: number;
}

export interface Unwrapped {
  parts: readonly Part[];
  /** What a reader needs besides them: the text around them, or a wrapper that is damaged. */
  rest: Part | undefined;
  /** Whether GnuPG gave them. They are then the message itself, and no mere files in it. */
  isProtected?: boolean;
}

export function parseMessage(file: Source, header = readHeader(file)): Part {
  const source = header.bodySource(file);
  let count = 0;
  const parse = (header: Header, end: number, depth: number, defaultType: string): Part => {
    if (depth > DEEPEST) fail(`MIME parts are nested deeper than the limit of ${DEEPEST}`);
    if (count++ > MOST_PARTS) fail(`there are more MIME parts than the limit of ${MOST_PARTS}`);

    const contentType = parseParameterField(header.get("Content-Type") ?? defaultType);
    const type = typeOf(contentType);
    const disposition = header.get("Content-Disposition");
    const label = header.get("Content-Transfer-Encoding") ?? "7bit";
    const encoding = parseParameterField(label).value.toLowerCase();
    const child = (start: number, stop: number): Part => {
      const childType = type === "multipart/digest" ? "message/rfc822" : "text/plain";
      const inner = readHeader(source, start, stop);
      inner.outer = header;
      return parse(inner, stop, depth + 1, childType);
    };
    // A multipart's own transfer encoding is a mistake, and is ignored.
    const boundary = type.startsWith("multipart/") && contentType.parameters.get("boundary");
    const ranges = boundary ? partRanges(source, boundary, header.bodyStart, end) : [];
    const isOpen = isEnclosing({ type }) && !needsDecoding(encoding);
    return {
      source,
      header,
      end,
      type,
      contentType,
      disposition: disposition === undefined ? undefined : parseParameterField(disposition),
      encoding,
      parts: Array.from(ranges, ([start, stop]) => child(start, stop)),
      enclosed: isOpen ? child(header.bodyStart, end) : undefined,
    };
  };
  return parse(header, source.size, 0, "text/plain");
}

function typeOf({ value }: ParameterField): string {
  return /^[^/]+\/[^/]+$/.test(value) ? value.toLowerCase() : "text/plain";
}

/** The body without its transfer encoding, a piece at a time. */
export function contentOf({ source, header, end, encoding }: Part): Iterable<Buffer> {
  const chunks = chunksOf(source, header.bodyStart, end);
  const isUuencoded =
    /^(?:x-)?uue(?:ncode)?$/.test(encoding) &&
    /^\s*begin [0-7]{3}/.test(
      peek(source, header.bodyStart, header.bodyStart + LONGEST_ENCODED_LINE),
    );
  return isUuencoded ? uuChunks(chunks) : decodeTransfer(encoding, chunks);
}

/** The same, to be read at any offset. Only a body that is encoded is held in memory. */
export function contentSource(part: Part): Source {
  if (needsDecoding(part.encoding)) return bufferSource(Buffer.concat([...contentOf(part)]));
  const { source, header, end } = part;
  const size = Math.max(0, end - header.bodyStart);
  const within = (start: number, length: number): number =>
    Math.max(0, Math.min(length, size - start));
  return {
    size,
    read: (start, length) => source.read(header.bodyStart + start, within(start, length)),
  };
}

/** MH ends the last line of quoted-printable text, unless that has a soft break. */
export function gainsLineEnd({ source, header, end, type, encoding }: Part): boolean {
  const isQuotedText = encoding === "quoted-printable" && type.startsWith("text/");
  const start = Math.max(header.bodyStart, end - LONGEST_ENCODED_LINE);
  const tail = isQuotedText && end > start ? source.read(start, end - start).toString() : "\n";
  return !/(?:\n|=[ \t]*)$/.test(tail);
}

/** A part and all those inside it, enclosed and unwrapped ones included, in order. */
export function allParts(part: Part): Part[] {
  const inner = part.enclosed ? [part.enclosed] : (part.unwrapped?.parts ?? part.parts);
  return [part, ...inner.flatMap(allParts)];
}

/** A multipart counts, for one in which no part can be found is read as the text that it is. */
export function isText({ type }: Part): boolean {
  return type.startsWith("text/") || type.startsWith("multipart/") || isReport({ type });
}

/** Whether it is the fields of a bounce or a receipt, which a person can read. */
export function isReport({ type }: Pick<Part, "type">): boolean {
  return REPORT.test(type);
}

/** message/global is message/rfc822 with UTF-8 in its header (RFC 6532). */
export function isEnclosing({ type }: Pick<Part, "type">): boolean {
  return type === "message/rfc822" || type === "message/global";
}

export function isAttachment({ disposition }: Part): boolean {
  return disposition?.value.toLowerCase() === "attachment";
}

/** Whether it is a file that came with the message, rather than some of its own text. */
export function isFile(part: Part): boolean {
  return isAttachment(part) || suggestedName(part) !== undefined;
}

/** The name that the sender suggests, decoded. It is not fit to use as a path. */
export function suggestedName({ disposition, contentType }: Part): string | undefined {
  const name = disposition?.parameters.get("filename") ?? contentType.parameters.get("name");
  return name && decodeWords(name);
}

/** What a message/external-body refers to: a part with a header and no content. */
export function externalPart({ type, source, header, end }: Part): Part | undefined {
  if (type !== "message/external-body") return undefined;
  const inner = readHeader(source, header.bodyStart, end);
  return parseMessage(bufferSource(source.read(inner.start, inner.end - inner.start)));
}

/** Finding the messages inside a digest: between lines of dashes (RFC 934), or as MIME parts. */
import { contentOf, type Part } from "./mime/part.ts";
import { chunksOf, type Source } from "./source.ts";
import { MessageView } from "./view.ts";

const LONG_BOUNDARY = "-------";
const STUFFING = "- ";
const LF = 0x0a;

/** The bytes of one message, to be read once. */
type Content = Iterable<Uint8Array>;

export interface Digest {
  /** What comes before the first message. */
  contents: Content;
  messages: Content[];
}

interface Line {
  start: number;
  end: number;
  /** Enough of it to tell what kind of line it is. */
  head: string;
}

/** Gives undefined if there is no message/rfc822 part. Messages inside those are left there. */
export function mimeDigest(source: Source): Digest | undefined {
  const enclosures = (part: Part): Part[] =>
    part.type === "message/rfc822" ? [part] : part.parts.flatMap(enclosures);
  const message = new MessageView(source).content;
  const messages = enclosures(message).map(contentOf);
  const contents = chunksOf(source, 0, message.header.end);
  return messages.length > 0 ? { contents, messages } : undefined;
}

/** Gives undefined if there is no boundary. What follows the last one is not a message. */
export function dashedDigest(source: Source, needsLongBoundary: boolean): Digest | undefined {
  const pieces: Content[] = [];
  let start: number | undefined;
  let stuffed: number[] = [];
  let blankStart: number | undefined;
  for (const line of linesOf(source)) {
    const isBoundary = needsLongBoundary
      ? isLongBoundary(source, line) && (blankStart !== undefined || pieces.length === 1)
      : line.head.startsWith("-") && !line.head.startsWith(STUFFING);
    if (isBoundary) {
      if (start !== undefined) {
        pieces.push(unstuffed(source, start, blankStart ?? line.start, stuffed));
      }
      start = undefined;
      stuffed = [];
    } else if (!isBlank(line.head)) {
      start ??= line.start;
      if (line.head.startsWith(STUFFING)) stuffed.push(line.start);
    }
    blankStart = isBlank(line.head) ? line.start : undefined;
  }
  const [contents, ...messages] = pieces;
  return contents && { contents, messages };
}

function isLongBoundary(source: Source, { head, end }: Line): boolean {
  return head === LONG_BOUNDARY && isBlank(source.read(end, "\r\n".length).toString());
}

function isBlank(head: string): boolean {
  return /^(?:\r?\n|$)/.test(head);
}

/** Bytes `start` up to `end`, without the dash and space at each offset in `stuffed`. */
function* unstuffed(source: Source, start: number, end: number, stuffed: number[]): Content {
  let position = start;
  for (const offset of stuffed) {
    yield* chunksOf(source, position, offset);
    position = offset + STUFFING.length;
  }
  yield* chunksOf(source, position, end);
}

function* linesOf(source: Source): Generator<Line> {
  let start = 0;
  let position = 0;
  let head = "";
  for (const chunk of chunksOf(source)) {
    for (let from = 0; from < chunk.length;) {
      const to = chunk.indexOf(LF, from) + 1 || chunk.length;
      const lacking = LONG_BOUNDARY.length - head.length;
      head += chunk.toString("latin1", from, Math.min(to, from + lacking));
      position += to - from;
      from = to;
      if (chunk[to - 1] !== LF && position < source.size) continue;
      yield { start, end: position, head };
      start = position;
      head = "";
    }
  }
}

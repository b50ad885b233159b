/** Writing the formats that mbox.ts reads. */
import { buffered, occurrences, peek } from "./byte-search.ts";
import { DAYS, localDate, MONTHS } from "./date.ts";
import {
  endsInDate,
  FROM,
  fromLines,
  type MailboxFormat,
  MMDF_DELIMITER,
  SEPARATOR_LIMIT,
  UNTERMINATED_GAP,
} from "./mbox.ts";
import { chunksOf, type Source } from "./source.ts";

const NOBODY = "nobody@nowhere";
const MMDF_LINE = `${MMDF_DELIMITER}\n`;

interface Packing {
  format: MailboxFormat;
  now: Date;
  /** The white space before a separator's date, after a known sender and after an unknown one. */
  gaps: { known: string; unknown: string };
}

/** A message as it stands in a mailbox, with its delimiters. */
export function* packMessage(message: Source, packing: Packing): Generator<Buffer> {
  const source = buffered(message);
  const { format } = packing;
  const isUnterminated = source.size > 0 && peek(source, source.size - 1, source.size) !== "\n";
  const finalNewline = isUnterminated ? "\n" : "";
  if (format === "mmdf") {
    yield bytes(MMDF_LINE);
    yield* withoutDelimiters(source);
    yield bytes(finalNewline + MMDF_LINE);
  } else {
    const { line, replaces } =
      format === "mbox"
        ? separator(source, packing)
        : exactSeparator(source, packing, isUnterminated);
    yield bytes(`${line}\n`);
    yield* quoted(source, replaces, format);
    yield bytes(`${finalNewline}\n`);
  }
}

/** What must follow `mailbox` so that the next message stands apart, even after a torn one. */
export function missingEnd(mailbox: Source, format: MailboxFormat): Buffer {
  const tail = peek(mailbox, mailbox.size - MMDF_LINE.length - 1, mailbox.size).replace(/\r/g, "");
  const [isWhole, end] =
    format === "mmdf" ? [tail.endsWith(MMDF_LINE), MMDF_LINE] : [tail.endsWith("\n\n"), "\n"];
  if (tail === "" || isWhole) return bytes("");
  return bytes(tail.endsWith("\n") ? end : `\n${end}`);
}

interface Separator {
  line: string;
  /** How many bytes at the start of the message it stands for. */
  replaces: number;
}

/** As in MH, a first line that names the envelope's sender becomes the separator. */
function separator(source: Source, { now, gaps }: Packing): Separator {
  const [first, label, value = ""] =
    /^(From |Return-Path:|X-Envelope-From:)([^\n]*)\n(?![ \t])/.exec(
      peek(source, 0, SEPARATOR_LIMIT / 2),
    ) ?? [];
  const sender = value.replace(/^[ \t]+|\r$/g, "");
  // A body line such as "From now on" may come first in a message that has no header.
  if (first === undefined || (label === FROM && !endsInDate(first) && /\s/.test(sender))) {
    return { line: FROM + NOBODY + gaps.unknown + ctime(now), replaces: 0 };
  }
  const line = FROM + (sender || NOBODY);
  return { line: endsInDate(line) ? line : line + gaps.known + ctime(now), replaces: first.length };
}

/** A separator that takes nothing out of the message. */
function exactSeparator(source: Source, { now }: Packing, isUnterminated: boolean): Separator {
  const head = peek(source, 0, SEPARATOR_LIMIT / 2);
  const sender = /^(?:From |Return-Path:|X-Envelope-From:) *<?([!-;=?-~]+)/.exec(head)?.[1];
  const gap = isUnterminated ? UNTERMINATED_GAP : " ";
  return { line: FROM + (sender ?? NOBODY) + gap + ctime(now), replaces: 0 };
}

function* quoted(source: Source, start: number, format: MailboxFormat): Generator<Buffer> {
  let position = start;
  for (const { at, depth } of fromLines(source, start)) {
    if (depth > 0 && format !== "mboxrd") continue;
    if (format === "git" && !/^.*\d:\d\d:\d\d/.test(peek(source, at, at + SEPARATOR_LIMIT)))
      continue;
    yield* chunksOf(source, position, at);
    yield bytes(">");
    position = at;
  }
  yield* chunksOf(source, position);
}

/** MMDF has no quoting. As in MH, the first byte of what would be a delimiter becomes Ctrl-B. */
function* withoutDelimiters(source: Source): Generator<Buffer> {
  let position = 0;
  for (const at of occurrences(source, MMDF_DELIMITER)) {
    const after = at + MMDF_DELIMITER.length;
    if (!/^\r?(?:\n|$)/.test(peek(source, after, after + 2))) continue;
    yield* chunksOf(source, position, at);
    yield bytes("\x02");
    position = at + 1;
  }
  yield* chunksOf(source, position);
}

/** As ctime(3) has it: `Mon Jul  1 10:00:00 2024`. */
function ctime(time: Date): string {
  const { weekday, month, day, year, hour, minute, second } = localDate(time);
  const clock = [hour, minute, second].map((part) => String(part).padStart(2, "0")).join(":");
  const names = [DAYS[weekday], MONTHS[month - 1]].map((name) => name?.slice(0, 3));
  return [...names, String(day).padStart(2), clock, year].join(" ");
}

function bytes(text: string): Buffer {
  return Buffer.from(text, "latin1");
}

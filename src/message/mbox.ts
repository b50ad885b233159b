/** Reading files that hold many messages: mbox (RFC 4155), its mboxrd variant, and MMDF. */
import { fail } from "../system/errors.ts";
import { buffered, occurrences, peek, sliceOf } from "./byte-search.ts";
import { type Header, readHeader } from "./header.ts";
import { asOrdinary, sizeLineLength } from "./saved-forms.ts";
import { chunksOf, type Source } from "./source.ts";

/** For `git`, which takes no quoting off, a From line is quoted only if it could be a separator. */
export type MailboxFormat = "mbox" | "mboxrd" | "mmdf" | "git";

export const FROM = "From ";
export const MMDF_DELIMITER = "\x01\x01\x01\x01";

/**
 * mboxrd has no way to say that a message lacks its final newline. We say it by the white space
 * between the separator's sender and date, which other readers skip.
 */
export const UNTERMINATED_GAP = " \t ";

/** Enough for a separator and the start of the line after it. */
export const SEPARATOR_LIMIT = 1024;

/** How much of a file is looked at to tell its kind. */
const HEAD_SIZE = 64 * 1024;

const TIME = String.raw`\d\d?:\d\d(?::\d\d)?`;
const ZONE = String.raw`(?: +\(?[-+A-Za-z][-+\w]{0,8}\)?){0,2}`;
const CTIME = String.raw`[A-Za-z]{3} +\d\d? +(?:${TIME}${ZONE} +\d{2,4}|\d{4} +${TIME})`;
const RFC_822 = String.raw`\d\d? +[A-Za-z]{3} +\d{2,4} +${TIME}`;
const FINAL_DATE = new RegExp(
  String.raw`\s(?:${CTIME}|${RFC_822})${ZONE}(?: +remote from \S+)?\s*$`,
);
const FIELD_START = /^[!-9;-~]+:/;
/** With no date, or one in a form of its own. A sentence has more words than this, and no time. */
const ODD_SEPARATOR = new RegExp(String.raw`^From \S*(?:\s*$| .*${TIME})`);
const USUAL_FIELDS = ["From", "To", "Date", "Subject", "Message-ID", "Received", "Return-Path"];

interface Range {
  start: number;
  end: number;
}

/**
 * The messages of an mbox or MMDF file, leaving out empty ones. Any other file, such as an
 * .emlx, is one message. Lines quoted as `>From ` stay so: see `unquoted`.
 */
export function* mailboxMessages(file: Source, { mboxrd = false } = {}): Generator<Source> {
  const whole = asOrdinary(file, peek(file, 0, HEAD_SIZE));
  const source = buffered(whole);
  const { format, start: first } = recognizeMailbox(source);
  const ranges =
    format === "mbox" ? splitMbox(whole, source, first, mboxrd) : splitMmdf(source, first);
  for (const { start, end } of ranges) if (end > start) yield sliceOf(source, start, end);
}

/** A message of an mboxrd file, with one level of quoting taken off. */
export function* unquoted(message: Source): Generator<Buffer> {
  let position = 0;
  for (const { at, depth } of fromLines(message)) {
    if (depth === 0) continue;
    yield* chunksOf(message, position, at - 1);
    position = at;
  }
  yield* chunksOf(message, position);
}

/** What kind of file this is, and where it starts after any byte-order mark and blank lines. */
export function recognizeMailbox(source: Source): { format?: "mbox" | "mmdf"; start: number } {
  const head = peek(source, 0, HEAD_SIZE);
  if (/^(?:\xff\xfe|\xfe\xff|F\0r\0o\0m\0|\0F\0r\0o\0m)/.test(head)) {
    fail("the mailbox is in UTF-16; convert it to UTF-8 first");
  }
  const start = /^(?:\xef\xbb\xbf)?[ \t\r\n]*/.exec(head)?.[0].length ?? 0;
  if (head.startsWith(FROM, start)) return { format: "mbox", start };
  if (head.startsWith(MMDF_DELIMITER, start)) return { format: "mmdf", start };
  return { start: start === source.size ? start : sizeLineLength(head) };
}

/** Whether a file that does not start as a mailbox goes on as one. */
export function hasStraySeparator(file: Source): boolean {
  const source = buffered(file);
  for (const { at, depth } of fromLines(source)) {
    const { line, next = "" } = linesAt(source, at);
    if (depth === 0 && endsInDate(line) && FIELD_START.test(next)) return true;
  }
  return false;
}

export function endsInDate(line: string): boolean {
  return FINAL_DATE.test(line.replace(/\s+/g, " "));
}

/** Each `From ` that has nothing but `>` before it on its line, with the count of those. */
export function* fromLines(source: Source, start = 0): Generator<{ at: number; depth: number }> {
  for (const at of occurrences(source, FROM, start)) {
    let first = at;
    while (first > start && peek(source, first - 1, first) === ">") first--;
    if (first === start || peek(source, first - 1, first) === "\n") yield { at, depth: at - first };
  }
}

/** `source` is `file`, buffered. Sharing it with whoever reads the messages spares reading them twice. */
function* splitMbox(
  file: Source,
  source: Source,
  first: number,
  mboxrd: boolean,
): Generator<Range> {
  let separator = linesAt(source, first).line;
  let start = endOfLine(source, first);
  const usesDates = endsInDate(separator);
  const messageUpTo = (next: number): Range => {
    const end = next - blankLineBefore(source, next);
    const isUnterminated = mboxrd && separator.includes(UNTERMINATED_GAP) && end < next;
    return { start, end: isUnterminated ? end - 1 : end };
  };

  const isSeparator = (at: number): boolean => {
    const { line, next } = linesAt(source, at);
    if (next === undefined) return false;
    // Writers forget to quote, to date or to leave a blank line, so any two signs will do.
    const isAfterBlank = blankLineBefore(source, at) > 0;
    const isBeforeField = FIELD_START.test(next);
    if (endsInDate(line)) return isAfterBlank || isBeforeField;
    if (!isAfterBlank || !isBeforeField) return false;
    if (!usesDates || /^From <[^\s<>]*>\r?$/.test(line)) return true;
    return ODD_SEPARATOR.test(line) && isMessageHeader(source, at + line.length + 1);
  };

  /** Where the message ends by its Content-Length, which is asked once; 0 if that is no help. */
  let counted = mboxrd ? 0 : undefined;
  for (const { at, depth } of fromLines(source, start)) {
    if (depth > 0 || at < (counted ?? 0) || !isSeparator(at)) continue;
    counted ??= countedEnd(file, headerAt(source, start, at));
    if (at < counted) continue;
    yield messageUpTo(at);
    separator = linesAt(source, at).line;
    start = at + separator.length + 1;
    counted = mboxrd ? 0 : undefined;
  }
  yield messageUpTo(source.size);
}

function headerAt(source: Source, start: number, end = Infinity): Header {
  return readHeader(source, start, Math.min(end, start + HEAD_SIZE));
}

function isMessageHeader(source: Source, start: number): boolean {
  const header = headerAt(source, start);
  return USUAL_FIELDS.filter((name) => header.find(name)).length > 1;
}

/** A Content-Length is believed only if the file ends, or a separator stands, just where it says. */
function countedEnd(file: Source, header: Header): number {
  const length = header.get("Content-Length") ?? "";
  const end = header.bodyStart + Number(length);
  if (!/^\d+$/.test(length) || header.end === header.bodyStart || end > file.size) return 0;
  const following = peek(file, end - 1, end + SEPARATOR_LIMIT);
  return /^[^](?:\r?\n){0,2}(?:$|(?<=\n)From .*\r?\n[!-9;-~]+:)/.test(following) ? end : 0;
}

/** The line at `at`, and what follows it unless it is too long for a separator. */
function linesAt(source: Source, at: number): { line: string; next?: string } {
  const [line = "", next] = peek(source, at, at + SEPARATOR_LIMIT).split("\n", 2);
  return { line, next };
}

function endOfLine(source: Source, at: number): number {
  const [newline = source.size] = occurrences(source, "\n", at);
  return newline + 1;
}

/** The length of the blank line that ends at `at`; 0 if there is none. */
function blankLineBefore(source: Source, at: number): number {
  return /\n(\r?\n)$/.exec(peek(source, at - 3, at))?.[1]?.length ?? 0;
}

/** A delimiter may be in mid-line: nmh puts one there after a message with no final newline. */
function* splitMmdf(source: Source, first: number): Generator<Range> {
  let start = first;
  const isFilled = (end: number): boolean =>
    end - start > SEPARATOR_LIMIT || /[^\r\n]/.test(peek(source, start, end));
  for (const at of occurrences(source, MMDF_DELIMITER, first)) {
    const after = at + MMDF_DELIMITER.length;
    const lineEnd = /^(?:\r?\n|$)/.exec(peek(source, after, after + 2))?.[0];
    if (lineEnd === undefined) continue;
    if (isFilled(at)) yield { start, end: at };
    start = after + lineEnd.length;
  }
  if (isFilled(source.size)) yield { start, end: source.size };
}

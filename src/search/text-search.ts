/** `-search` and `-words`. Taking a message apart is slow, so it is done only where it may help. */
import { decodeText } from "../message/charsets.ts";
import { unflow } from "../message/mime/flowed.ts";
import { allParts, type Part } from "../message/mime/part.ts";
import { textChunks } from "../message/mime/text.ts";
import { RAW_TEXT } from "../message/raw-text.ts";
import type { Candidate } from "./candidate.ts";
import type { TextCriterion } from "./criteria.ts";
import { fieldFinder, type Headed, headerTest } from "./header-search.ts";
import { type Matcher, someLines, UNFILTERED } from "./pattern/matcher.ts";
import { pageTexts, readableTexts } from "./readable.ts";
import { fold, phraseTest, tokensOf } from "./words.ts";

type Test = (message: Candidate) => boolean;
type Filters = Pick<Matcher, "mayMatch" | "mayMatchEscaped">;

const contentFields = fieldFinder("content-t(?:ype|ransfer-encoding)");

/** In a content field, a sign that even ASCII may be stored as something else. */
const ENCODED =
  /base64|quoted-printable|multipart\/|message\/|utf-?(?:7|16|32)|ucs|unicode|hz-|delsp="?y/i;
/** The same, but for what `mayMatchEscaped` sees through. */
const OPAQUE = /base64|\/digest|message\/|tnef|utf-?(?:7|16|32)|ucs|unicode|hz-|delsp="?y/i;
const UUENCODED = /begin(?:-base64)? +[0-7]{3}/y;
/** An encoded word or parameter, or a shift of charset. */
const ENCODED_FIELD = /=\?|\*\d*\*?=|\x1b/;
/** A sign that other characters may not be what they are guessed to be. */
const FOREIGN = /charset(?!="?(?:utf-?8|us-ascii))/i;

export function textTest(matcher: Matcher, reach: TextCriterion["reach"]): Test {
  if (reach !== "readable") return rawTest(matcher, reach === "whole");
  return (message) =>
    mayBeRead(message, matcher) && some(readableTexts(message.view), matcher.matches);
}

export function wordsTest(phrases: readonly string[]): Test {
  const tests = phrases.map(phraseTest);
  const [longest = ""] = tokensOf(phrases.join(" "))
    .map(({ text }) => text)
    .sort((a, b) => b.length - a.length);
  const finder = new RegExp(longest, "i");
  const mayMatch = (bytes: string): boolean => finder.test(bytes) || RAW_TEXT.test(bytes);
  return (message) => {
    let missing = tests;
    const completes = (text: string): boolean => {
      const folded = fold(text);
      missing = missing.filter((test) => !test(folded));
      return missing.length === 0;
    };
    return (
      mayBeRead(message, { ...UNFILTERED, mayMatch }) &&
      some(readableTexts(message.view), completes)
    );
  };
}

/** False only if the filters rule out both what is stored and what decoding could make of it. */
function mayBeRead(message: Candidate, filters: Filters): boolean {
  const { body, header } = message;
  if (body === undefined || filters.mayMatch(header) || ENCODED_FIELD.test(header)) return true;
  const labels = contentFields(header).join();
  if (/multipart/i.test(labels) && ENCODED_FIELD.test(body)) return true;
  return mayMatchDecoded(body, labels, filters) ?? filters.mayMatch(body);
}

/** Whether a body with these content fields may match, stored or decoded. Undefined if it is plain. */
function mayMatchDecoded(
  body: string | undefined,
  labels: string,
  filters: Filters,
): boolean | undefined {
  if (body !== undefined && hasUuencoded(body)) return true;
  if (!ENCODED.test(labels) && !/html/i.test(labels)) return undefined;
  if (body === undefined) return true;
  const all = /multipart/i.test(labels) ? labels + contentFields(body).join() : labels;
  return OPAQUE.test(all) || filters.mayMatchEscaped(body, /quoted/i.test(all));
}

/** Several times quicker than a search by the expression alone. */
function hasUuencoded(body: string): boolean {
  for (let at = -1; (at = body.indexOf("begin", at + 1)) >= 0;) {
    UUENCODED.lastIndex = at;
    if (UUENCODED.test(body)) return true;
  }
  return false;
}

/** A pattern anywhere in a message, as it is stored or as it is meant to be read. */
function rawTest(matcher: Matcher, includesHeader: boolean): Test {
  const matchesHeader = headerTest(matcher);

  return (message) => {
    const { body, header } = message;
    if (includesHeader && matchesHeader(message)) return true;

    const labels = contentFields(header).join();
    const isEncoded = mayMatchDecoded(body, labels, matcher);
    if (isEncoded === false) return false;

    let cameClose = false as boolean;
    const matchesStored = (bytes: string): boolean => {
      if (!matcher.mayMatch(bytes)) return false;
      cameClose = true;
      const isAscii = !/[\x80-\xff]/.test(bytes);
      return matcher.matches(isAscii ? bytes : decodeText(Buffer.from(bytes, "latin1")));
    };
    if (message.someStored(matchesStored)) return true;

    const needsDecoding = (labels: string): boolean =>
      ENCODED.test(labels) || (cameClose && FOREIGN.test(labels));
    if (!isEncoded && !needsDecoding(labels)) return false;
    const parts = allParts(message.view.content);
    const packed = new Set(parts.flatMap(({ unwrapped }) => unwrapped?.parts ?? []));
    return parts.some((part) => {
      if (part.enclosed) return matchesHeader(storedHeader(part.enclosed));
      if (part.type === "text/html" && some(pageTexts(part), matcher.matches)) return true;
      const isText = /^(?:text|message)\//.test(part.type);
      if (!isText || !(packed.has(part) || needsDecoding(labelsOf(part)))) return false;
      if (someLines(textChunks(part), matcher.matches)) return true;
      const { parameters } = part.contentType;
      return splitsWords(part) && someLines(unflow(textChunks(part), parameters), matcher.matches);
    });
  };
}

function some(texts: Iterable<string>, test: (text: string) => boolean): boolean {
  for (const text of texts) if (test(text)) return true;
  return false;
}

function storedHeader({ source, header: { start, end, charset } }: Part): Headed {
  return {
    header: source
      .read(start, end - start)
      .toString("latin1")
      .trimEnd(),
    charset,
  };
}

function labelsOf({ encoding, contentType: { parameters } }: Part): string {
  const charset = parameters.get("charset") ?? "us-ascii";
  return `${encoding} charset=${charset} delsp=${parameters.get("delsp") ?? "no"}`;
}

/** RFC 3676, 4.2: with `delsp=yes` a flowed line may end in the middle of a word. */
function splitsWords({ contentType }: Part): boolean {
  return contentType.parameters.get("delsp")?.toLowerCase() === "yes";
}

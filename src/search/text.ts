/** `-search`: a pattern anywhere in a message, as it is stored or as it is meant to be read. */
import { allParts, parseMessage, type Part } from "../message/mime/part.ts";
import { textChunks } from "../message/mime/text.ts";
import type { Source } from "../message/source.ts";
import type { Candidate } from "./candidate.ts";
import type { TextCriterion } from "./criteria.ts";
import { fieldFinder, headerTest } from "./fields.ts";
import { compilePattern, matchesStream } from "./pattern/matcher.ts";

const contentFields = fieldFinder("content-t(?:ype|ransfer-encoding)");

/** In a content field, a sign that the stored lines may not be the text. */
const DISGUISE = /base64|quoted-printable|multipart\/|message\/|charset(?!="?(?:utf-?8|us-ascii))/i;

export function textTest({
  pattern,
  includesHeader,
}: TextCriterion): (message: Candidate) => boolean {
  const matcher = compilePattern(pattern);
  const matchesHeader = headerTest(pattern, matcher);
  const matchesPart = (part: Part): boolean => {
    if (part.enclosed) return matchesHeader(storedHeader(part.source, part.enclosed));
    return isDisguisedText(part) && matchesStream(matcher, textChunks(part));
  };
  return (message) => {
    if (includesHeader && matchesHeader(message.header)) return true;
    if (matchesStream(matcher, message.bodyText())) return true;
    if (!contentFields(message.header).some((value) => DISGUISE.test(value))) return false;
    return allParts(parseMessage(message.source)).some(matchesPart);
  };
}

function storedHeader(source: Source, { header: { start, end } }: Part): string {
  return source
    .read(start, end - start)
    .toString("latin1")
    .trimEnd();
}

function isDisguisedText({ type, encoding, contentType }: Part): boolean {
  const charset = contentType.parameters.get("charset") ?? "us-ascii";
  return /^(?:text|message)\//.test(type) && DISGUISE.test(`${encoding} charset=${charset}`);
}

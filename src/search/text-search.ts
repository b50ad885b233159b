/** `-search`: a pattern anywhere in a message, as it is stored or as it is meant to be read. */
import { decodeText } from "../message/charsets.ts";
import { unflow } from "../message/mime/flowed.ts";
import { allParts, type Part } from "../message/mime/part.ts";
import { textChunks } from "../message/mime/text.ts";
import { MessageView } from "../message/view.ts";
import type { Candidate } from "./candidate.ts";
import type { TextCriterion } from "./criteria.ts";
import { fieldFinder, headerTest } from "./header-search.ts";
import { compilePattern, someLines } from "./pattern/matcher.ts";

const contentFields = fieldFinder("content-t(?:ype|ransfer-encoding)");

/** In a content field, a sign that even ASCII may be stored as something else. */
const ENCODED =
  /base64|quoted-printable|multipart\/|message\/|2022|utf-?(?:7|16|32)|ucs|unicode|hz-|delsp="?y/i;
/** A sign that other characters may not be what they are guessed to be. */
const FOREIGN = /charset(?!="?(?:utf-?8|us-ascii))/i;

export function textTest(criterion: TextCriterion): (message: Candidate) => boolean {
  const matcher = compilePattern(criterion.pattern);
  const matchesHeader = headerTest(criterion.pattern, matcher);

  return (message) => {
    if (criterion.includesHeader && matchesHeader(message.header)) return true;

    let cameClose = false;
    const matchesStored = (bytes: string): boolean => {
      if (!matcher.mayMatch(bytes)) return false;
      cameClose = true;
      const isAscii = !/[\x80-\xff]/.test(bytes);
      return matcher.matches(isAscii ? bytes : decodeText(Buffer.from(bytes, "latin1")));
    };
    if (someLines(message.body(), matchesStored)) return true;

    // Taking a message apart costs more than all the above, so it is done only where it may help.
    const needsDecoding = (labels: string): boolean =>
      ENCODED.test(labels) || (cameClose && FOREIGN.test(labels));
    if (!contentFields(message.header).some(needsDecoding)) return false;
    return allParts(new MessageView(message.source).content).some((part) => {
      if (part.enclosed) return matchesHeader(storedHeader(part.enclosed));
      const isText = /^(?:text|message)\//.test(part.type);
      if (!isText || !needsDecoding(labelsOf(part))) return false;
      if (someLines(textChunks(part), matcher.matches)) return true;
      const { parameters } = part.contentType;
      return splitsWords(part) && someLines(unflow(textChunks(part), parameters), matcher.matches);
    });
  };
}

function storedHeader({ source, header: { start, end } }: Part): string {
  const bytes = source.read(start, end - start);
  return bytes.toString("latin1").trimEnd();
}

function labelsOf({ encoding, contentType: { parameters } }: Part): string {
  const charset = parameters.get("charset") ?? "us-ascii";
  return `${encoding} charset=${charset} delsp=${parameters.get("delsp") ?? "no"}`;
}

/** RFC 3676, 4.2: with `delsp=yes` a flowed line may end in the middle of a word. */
function splitsWords({ contentType }: Part): boolean {
  return contentType.parameters.get("delsp")?.toLowerCase() === "yes";
}

/** One pass over some content, for all that decides how it may be labelled and carried. */
import { isAscii } from "node:buffer";

/** RFC 5322, 2.1.1. */
export const LONGEST_LEGAL_LINE = 998;

const [TAB, LF, CR, SPACE] = [0x09, 0x0a, 0x0d, 0x20];

export interface Survey {
  has8Bit: boolean;
  isUtf8: boolean;
  hasNul: boolean;
  /** Whether there is a CR that is not part of a CRLF. */
  hasBareCr: boolean;
  hasCrlf: boolean;
  /** Whether a space, tab or CR ends some line. */
  hasTrailingSpace: boolean;
  hasOpenLastLine: boolean;
  /** In bytes, without the LF. */
  longestLine: number;
}

export function surveyContent(chunks: Iterable<Buffer>): Survey {
  const found = {
    has8Bit: false,
    hasNul: false,
    hasBareCr: false,
    hasCrlf: false,
    hasTrailingSpace: false,
  };
  const utf8 = utf8Checker();
  let [longestLine, openLength, previous] = [0, 0, LF];
  for (const chunk of chunks) {
    if (chunk.length === 0) continue;
    found.has8Bit ||= !isAscii(chunk);
    if (found.has8Bit) utf8.feed(chunk);
    found.hasNul ||= chunk.includes(0);
    found.hasBareCr ||= (previous === CR && chunk[0] !== LF) || hasBareCr(chunk);

    let start = 0;
    for (let end; (end = chunk.indexOf(LF, start)) >= 0; start = end + 1) {
      const last = chunk[end - 1] ?? previous;
      found.hasCrlf ||= last === CR;
      found.hasTrailingSpace ||= last === SPACE || last === TAB || last === CR;
      longestLine = Math.max(longestLine, openLength + end - start);
      openLength = 0;
    }
    openLength += chunk.length - start;
    previous = chunk.at(-1) ?? previous;
  }
  return {
    ...found,
    isUtf8: utf8.feed(),
    hasBareCr: found.hasBareCr || previous === CR,
    hasOpenLastLine: openLength > 0,
    longestLine: Math.max(longestLine, openLength),
  };
}

function hasBareCr(chunk: Buffer): boolean {
  return chunk.includes(CR) && /\r[^\n]/.test(chunk.toString("latin1"));
}

/** `feed` says whether all is valid so far. With no bytes, it marks the end. */
function utf8Checker(): { feed: (bytes?: Buffer) => boolean } {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let isValid = true;
  return {
    feed(bytes) {
      if (bytes) decoder ??= new TextDecoder("utf-8", { fatal: true });
      try {
        if (isValid) decoder?.decode(bytes, { stream: bytes !== undefined });
      } catch {
        isValid = false;
      }
      return isValid;
    },
  };
}

/** The narrowest label under which the content can travel as it is (RFC 2045, 2.7 to 2.9). */
export function identityEncoding(survey: Survey): "7bit" | "8bit" | "binary" {
  if (survey.hasNul || survey.hasBareCr || survey.longestLine > LONGEST_LEGAL_LINE) return "binary";
  return survey.has8Bit ? "8bit" : "7bit";
}

/** The choice of a charset label and a transfer encoding for one content. */
import type { Data } from "../message/mime/editable.ts";
import {
  identityEncoding,
  LONGEST_LEGAL_LINE,
  type Survey,
  surveyContent,
} from "../message/mime/survey.ts";
import { buildingHabits } from "../profile/habits/building.ts";
import { fail } from "../system/errors.ts";
import type { Build } from "./build.ts";
import { isText, type Labels } from "./content.ts";
import { legacyCharset } from "./legacy-text.ts";

interface Carriage {
  encoding: string;
  /** The label for text that has none. */
  charset?: string;
}

export function chooseCarriage(build: Build, content: Labels, data: Data): Carriage {
  if (content.encoding === "8bit" && surveyContent(data()).longestLine > LONGEST_LEGAL_LINE) {
    fail(`Line in content exceeds maximum line limit (${LONGEST_LEGAL_LINE})`);
  }
  if (!isText(content)) {
    return { encoding: content.encoding ?? otherEncoding(build, content, data) };
  }
  const survey = surveyContent(data());
  return {
    encoding: content.encoding ?? textEncoding(build, content, survey),
    charset: charsetOf(build, survey),
  };
}

function charsetOf(build: Build, { has8Bit, isUtf8 }: Survey): string {
  if (!has8Bit) return "us-ascii";
  // Text in another charset is hardly ever valid UTF-8 by chance.
  return isUtf8 ? "UTF-8" : (legacyCharset(build.mh) ?? "windows-1252");
}

function textEncoding(
  { mh, options, defersEncoding }: Build,
  { type }: Labels,
  survey: Survey,
): string {
  if (defersEncoding) return survey.has8Bit ? "8bit" : "7bit";
  const isFragile = survey.has8Bit || survey.hasTrailingSpace;
  // RFC 5545, 3.1: a calendar's lines must still end in CRLF when it is saved.
  const needsItsCrs = type.value === "text/calendar" && survey.hasCrlf;
  const needsQuoting =
    needsItsCrs ||
    identityEncoding(survey) === "binary" ||
    survey.longestLine > options.longestUnencoded ||
    (isFragile && buildingHabits(mh.dialect).quotesFragileText);
  return needsQuoting ? "quoted-printable" : identityEncoding(survey);
}

function otherEncoding({ mh, options }: Build, { type }: Labels, data: Data): string {
  // RFC 2046, 5.2.1: an enclosed message cannot be encoded.
  if (type.value.startsWith("message/")) return surveyContent(data()).has8Bit ? "8bit" : "7bit";
  const mayBePlain = buildingHabits(mh.dialect).sparesPlainApplications;
  if (!mayBePlain || !type.value.startsWith("application/")) return "base64";

  const survey = surveyContent(untilBinary(data()));
  const isPlain =
    identityEncoding(survey) === "7bit" &&
    survey.longestLine <= options.longestUnencoded &&
    !survey.hasTrailingSpace &&
    !survey.hasOpenLastLine;
  return isPlain ? "7bit" : "base64";
}

/** Spares reading a large file twice: the first NUL settles its encoding. */
function* untilBinary(chunks: Iterable<Buffer>): Generator<Buffer> {
  for (const chunk of chunks) {
    yield chunk;
    if (chunk.includes(0)) return;
  }
}

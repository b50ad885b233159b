/** Repairs to the content of one part. */
import { sniffedType } from "../building/file-type.ts";
import { harmless } from "../format/display.ts";
import {
  decoderFor,
  encodeText,
  holds,
  isKnownCharset,
  isUtf8Label,
  isVagueCharset,
} from "../message/charsets.ts";
import { withLineEnds } from "../message/mime/body-encoders.ts";
import type { Data, EditablePart } from "../message/mime/editable.ts";
import { identityEncoding, type Survey, surveyContent } from "../message/mime/survey.ts";
import { report } from "./job.ts";
import type { Place, Repair } from "./job.ts";

const WIDTHS = ["7bit", "8bit", "binary"];

export function decodeContent(repair: Repair, { part, number }: Place): void {
  const { decodetext, decodetypes, crlflinebreaks } = repair.options;
  const { type, encoding } = part;
  const isChosen = decodetypes.some((chosen) => type === chosen || type.startsWith(`${chosen}/`));
  if (decodetext === undefined || !isChosen || part.children.length > 0) return;

  if (!part.isEncoded) {
    if (crlflinebreaks || !hasAsciiLineEnds(part) || !surveyContent(part.content()).hasCrlf) return;
    part.setContent(withLines(part.content, "\n"), encoding);
    report(repair, number, "stripped CRs");
    return;
  }

  // In quoted-printable a CR has been spelled out, and nmh keeps it.
  const keepsCr = crlflinebreaks && encoding === "quoted-printable" && part.lineEnd === "\n";
  const content =
    hasAsciiLineEnds(part) && !keepsCr ? withLines(part.content, part.lineEnd) : part.content;
  const survey = surveyContent(content());
  const needed = identityEncoding(survey);
  const fits = !isWider(needed, decodetext);
  const label = part.header.get("Content-Type") ?? type;
  if (fits) part.setContent(content, needed);
  else if (needed === "8bit" && encoding === "base64" && hasAsciiLineEnds(part)) {
    part.setContent(withLines(content, "\n"), "quoted-printable");
  } else {
    report(repair, number, `will not decode ${label} because it is ${obstacle(survey)}`);
    return;
  }
  report(repair, number, `decode ${label}`);
}

function isWider(encoding: string, other: string): boolean {
  return WIDTHS.indexOf(encoding) > WIDTHS.indexOf(other);
}

function obstacle(survey: Survey): string {
  if (survey.hasNul) return "binary (null character)";
  if (survey.hasBareCr) return "binary (CR not followed by LF)";
  return identityEncoding(survey) === "binary" ? "binary (line length > 998)" : "8bit";
}

function hasAsciiLineEnds(part: EditablePart): boolean {
  return part.type.startsWith("text/") && !/^(?:utf-?(?:16|32)|ucs)/i.test(charsetOf(part));
}

function withLines(data: Data, lineEnd: "\n" | "\r\n"): Data {
  return () => withLineEnds(lineEnd, data());
}

function charsetOf(part: EditablePart): string {
  return part.contentType.parameters.get("charset") ?? "US-ASCII";
}

export function convertCharset(repair: Repair, { part, number }: Place): void {
  const { textcharset: to } = repair.options;
  const from = charsetOf(part);
  if (to === undefined || part.type !== "text/plain") return;
  if (from.toLowerCase() === to.toLowerCase() || (isUtf8Label(from) && isUtf8Label(to))) return;

  const { content } = part;
  if (!part.find("Content-Type") && !surveyContent(content()).has8Bit) return;
  function* text(): Generator<string> {
    const decoder = decoderFor(from);
    for (const chunk of content()) yield decoder.write(chunk);
    yield decoder.end();
  }
  function* converted(charset: string): Generator<Buffer> {
    for (const piece of text()) yield encodeText(piece, charset);
  }
  const reason = conversionObstacle(from, to, surveyContent(content()), text());
  if (reason) {
    const place = repair.name + (number && ` part ${number}`);
    repair.mh.warn(harmless(`${place}, will not convert ${from} to ${to} because ${reason}`));
    return;
  }
  const needed = identityEncoding(surveyContent(converted(to)));
  const outgrowsLabel = !part.isEncoded && isWider(needed, part.encoding);
  part.setParameter("charset", to);
  part.setContent(() => converted(to), outgrowsLabel ? needed : part.encoding);
  report(repair, number, `convert ${from} to ${to}`);
}

/** Why some of the text would be lost or guessed at, if it would. */
function conversionObstacle(
  from: string,
  to: string,
  { isUtf8 }: Survey,
  text: Iterable<string>,
): string | undefined {
  if (!isKnownCharset(from)) return "that charset is unknown";
  const isUnicode = isUtf8Label(from) || isVagueCharset(from);
  if (isUnicode && !isUtf8) return `it is not ${from}`;
  for (const piece of text) {
    if (!isUnicode && piece.includes("\ufffd")) return `it is not ${from}`;
    if (!holds(to, piece)) return `it does not fit in ${to}`;
  }
  return undefined;
}

/** Gives a part the type that its content shows it to have. */
export function correctType(repair: Repair, { part, number }: Place): void {
  const { type } = part;
  if (!repair.options.fixtypes.includes(type)) return;
  const found = sniffedType(part.content);
  // Content that shows nothing is no reason to doubt a label.
  const showsNothing = found === "application/octet-stream" || found.startsWith("message/");
  if (found === type || showsNothing) return;
  part.setType(found);
  report(repair, number, `change Content-Type in header from ${type} to ${found}`);
}

/** Repairs to header fields. */
import { encodeText, holds } from "../message/charsets.ts";
import { decodeWords } from "../message/encoded-words.ts";
import { isAddressField } from "../message/field-encoder.ts";
import { formatParameterField } from "../message/mime/parameter-encoder.ts";
import { parseParameterField } from "../message/mime/parameters.ts";
import { LONGEST_LEGAL_LINE } from "../message/mime/survey.ts";
import { byteLength, fromBytes } from "../system/text.ts";
import { report } from "./job.ts";
import type { Place, Repair } from "./job.ts";

/** The fields that have parameters, each with the one that senders wrongly give encoded words. */
const FILE_NAMES = { "Content-Type": "name", "Content-Disposition": "filename" };

const WORD = String.raw`=\?[^?\s]+\?[bq]\?[^?]*\?=`;
const WORDS = new RegExp(String.raw`${WORD}(?:\s+${WORD})*`, "gi");
const WORDS_OR_ENCLOSURE = new RegExp(
  String.raw`${WORDS.source}|"(?:[^"\\]|\\.)*"?|\((?:[^()\\]|\\.)*\)?`,
  "gi",
);

export function tidyParameters(repair: Repair, { part, number }: Place): void {
  for (const [name, parameter] of Object.entries(FILE_NAMES)) {
    const text = part.find(name)?.raw.replaceAll("\r\n", "\n").trimEnd();
    if (text?.endsWith(";")) {
      part.setField(`${text.replace(/(?<![;\s])[;\s]+$/, "")}\n`);
      report(repair, number, `remove trailing ; from ${name} parameter value`);
    }

    const field = parseParameterField(part.header.get(name) ?? "");
    const encoded = field.parameters.get(parameter) ?? "";
    const decoded = decodeWords(encoded);
    if (decoded === encoded || decoded.includes("\ufffd")) continue;
    field.parameters.set(parameter, decoded);
    part.setField(formatParameterField(name, field));
  }
}

/** What is decoded never adds a field, nor an address to a list. */
export function decodeFields({ options }: Repair, { part }: Place): void {
  const charset = options.headerCharset;
  if (charset === undefined) return;
  const decode = (words: string): string => {
    const text = decodeWords(words).replace(/[\p{Cc}\u2028\u2029]/gu, " ");
    // Words that do not decode, or do not fit, are all that there is of their text.
    const isWhole = !text.includes("\ufffd") && holds(charset, text);
    return isWhole ? fromBytes(encodeText(text, charset)) : words;
  };
  const decodeInAddress = (piece: string): string => {
    const escaped = (words: string): string => decode(words).replace(/["\\]/g, "\\$&");
    if (piece.startsWith('"')) return piece.replace(WORDS, escaped);
    if (piece.startsWith("(")) {
      return piece.replace(WORDS, (words) => decode(words).replace(/[()\\]/g, "\\$&"));
    }
    return /[()<>[\]:;@\\,."]/.test(decode(piece)) ? `"${escaped(piece)}"` : decode(piece);
  };

  for (const field of part.fields) {
    if (/^Content-(?:Type|Disposition)$/i.test(field.name)) continue;
    const start = field.raw.indexOf(":") + 1;
    const text = field.raw.slice(start).replaceAll("\r\n", "\n");
    const decoded = isAddressField(field.name)
      ? text.replace(WORDS_OR_ENCLOSURE, decodeInAddress)
      : text.replace(WORDS, decode);
    const whole = field.raw.slice(0, start) + decoded;
    const isLegal = whole
      .split("\n")
      .every((line) => byteLength(line) <= LONGEST_LEGAL_LINE && !/^ +$/.test(line));
    if (decoded !== text && isLegal) part.setField(whole, field);
  }
}

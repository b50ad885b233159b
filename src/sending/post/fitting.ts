/** Re-encoding what a transport would refuse or damage: long lines, and perhaps 8-bit text. */
import { isAscii } from "node:buffer";
import { contentOf } from "../../message/chunks.ts";
import { encodeField, isPlainText, withLegalLines } from "../../message/field-encoder.ts";
import { readHeader } from "../../message/header.ts";
import { EditablePart } from "../../message/mime/editable.ts";
import { formatParameterField } from "../../message/mime/parameter-encoder.ts";
import { parseParameterField } from "../../message/mime/parameters.ts";
import { parseMessage, type Part } from "../../message/mime/part.ts";
import { LONGEST_LEGAL_LINE, surveyContent } from "../../message/mime/survey.ts";
import { type Source, withSource } from "../../message/source.ts";
import { fail } from "../../system/errors.ts";
import { hasStrayBytes } from "../../system/text.ts";
import type { Spool } from "./spool.ts";

/** What a transport takes beyond ASCII. None takes a line over the legal length. */
export interface Channel {
  /** In a body (RFC 6152). */
  takesEightBits: boolean;
  /** In a header (RFC 6532). */
  takesUtf8: boolean;
}

export const WIDEST: Channel = { takesEightBits: true, takesUtf8: true };

/** The path of the message at `path` as `channel` can carry it: the same, if it fits already. */
export function fittedCopy(spool: Spool, path: string, channel: Channel): string {
  if (fits(contentOf(path), channel) && (channel.takesUtf8 || !hasEightBitHeader(path)))
    return path;
  const copy = withSource(path, (source) => spool.write(fitted(source, channel)));
  if (fits(contentOf(copy), WIDEST)) return copy;
  return fail(`a line of the message is over ${LONGEST_LEGAL_LINE} bytes, and cannot be encoded`);
}

export function hasEightBitHeader(path: string): boolean {
  return withSource(path, (source) => !isAscii(source.read(0, readHeader(source).end)));
}

/** Signed parts stay as they are, since any change would break the signature. */
export function fitted(source: Source, channel: Channel): Iterable<Buffer> {
  return fittedMessage(parseMessage(source), channel).chunks();
}

function fits(chunks: Iterable<Buffer>, { takesEightBits }: Channel): boolean {
  const { longestLine, has8Bit } = surveyContent(chunks);
  return longestLine <= LONGEST_LEGAL_LINE && (takesEightBits || !has8Bit);
}

function fittedMessage(message: Part, channel: Channel): EditablePart {
  const editable = EditablePart.of(message);
  if (!editable.find("MIME-Version") && !fits(editable.body(), channel)) {
    editable.insertField("MIME-Version: 1.0\n");
    const { has8Bit, isUtf8 } = surveyContent(editable.body());
    const charset = !has8Bit ? "us-ascii" : isUtf8 ? "UTF-8" : "unknown-8bit";
    if (!editable.find("Content-Type")) editable.setParameter("charset", charset);
  }
  fitPart(message, editable, channel);
  return editable;
}

function fitPart({ type, parts, enclosed }: Part, editable: EditablePart, channel: Channel): void {
  fitHeader(editable, channel);
  if (type === "multipart/signed") return;
  if (type.startsWith("multipart/")) {
    // RFC 2045, 6.4: only what is inside may be encoded.
    const { children } = editable;
    parts.forEach((part, index) => children[index] && fitPart(part, children[index], channel));
    if (!channel.takesEightBits) editable.setEncoding("7bit");
  } else if (!fits(editable.body(), channel)) {
    if (enclosed) fitEnclosure(enclosed, editable, channel);
    else
      editable.setContent(editable.content, /^text\//.test(type) ? "quoted-printable" : "base64");
  }
}

function fitEnclosure(enclosed: Part, editable: EditablePart, channel: Channel): void {
  const message = fittedMessage(enclosed, { ...channel, takesUtf8: channel.takesEightBits });
  if (fits(message.chunks(), channel)) {
    editable.pieces = [message];
    if (!channel.takesEightBits) editable.setEncoding("7bit");
  } else {
    // RFC 6532, 3.7: this type, unlike message/rfc822, may be encoded as a whole.
    editable.setType("message/global");
    editable.setContent(editable.content, "base64");
  }
}

function fitHeader(editable: EditablePart, { takesUtf8 }: Channel): void {
  const { header, fields } = editable;
  for (const [index, field] of header.fields.entries()) {
    const { raw = "" } = fields[index] ?? {};
    const text = header.unfolded(field);
    const mayBeRaw = isPlainText(text) || (takesUtf8 && !hasStrayBytes(raw));
    const legal = withLegalLines(mayBeRaw ? raw : encodedField(field.name, text));
    if (legal !== raw) editable.setField(legal, fields[index]);
  }
}

function encodedField(name: string, text: string): string {
  const hasParameters = /^Content-(Type|Disposition)$/i.test(name);
  return hasParameters
    ? formatParameterField(name, parseParameterField(text))
    : encodeField(name, text);
}

/** Re-encoding a MIME message for a server that takes no 8-bit text (RFC 6152, 3). */
import { EditablePart } from "../../message/mime/editable.ts";
import { parseMessage, type Part } from "../../message/mime/part.ts";
import { surveyContent } from "../../message/mime/survey.ts";
import type { Source } from "../../message/source.ts";

/** What cannot be encoded stays as it is: header fields, signed parts, and text that is not MIME. */
export function inSevenBits(source: Source): Iterable<Buffer> {
  return reencodedMessage(parseMessage(source)).chunks();
}

function reencodedMessage(message: Part): EditablePart {
  const editable = EditablePart.of(message);
  if (message.header.find("MIME-Version")) reencode(message, editable);
  return editable;
}

function reencode({ type, parts, enclosed }: Part, editable: EditablePart): void {
  if (type === "multipart/signed" || editable.isEncoded) return;
  if (/^(multipart|message)\//.test(type)) {
    // RFC 2045, 6.4: only what is inside these may be encoded.
    const { children } = editable;
    parts.forEach((part, index) => children[index] && reencode(part, children[index]));
    if (enclosed) editable.pieces = [reencodedMessage(enclosed)];
    editable.setEncoding("7bit");
  } else if (surveyContent(editable.content()).has8Bit) {
    editable.setContent(editable.content, type.startsWith("text/") ? "quoted-printable" : "base64");
  }
}

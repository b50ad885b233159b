/** Repairs to the way in which a message is divided into parts. */
import { withLineEnds } from "../message/mime/body-encoders.ts";
import { type Data, EditablePart } from "../message/mime/editable.ts";
import { parseMessage } from "../message/mime/part.ts";
import { identityEncoding, surveyContent } from "../message/mime/survey.ts";
import { prefixedSource } from "../message/source.ts";
import type { Source } from "../message/source.ts";
import { uniqueName } from "../system/temporary.ts";
import { report } from "./job.ts";
import type { Place, Repair } from "./job.ts";

/** How much of the end of a body is searched for its closing delimiter. */
const TAIL_SIZE = 64 * 1024;

/** Two strange characters in a row, or a space between words. One alone may be damage. */
const NOT_BASE64 = /[^A-Za-z\d+/=\s]{2}|[A-Za-z] [A-Za-z]/;

/** If the declared boundary divides nothing, the message with that of its closing delimiter. */
export function withTrueBoundary(repair: Repair, source: Source): Source {
  const parsed = parseMessage(source);
  if (!parsed.type.startsWith("multipart/") || parsed.parts.length > 0) return source;
  const { bodyStart } = parsed.header;
  const tail = source.read(Math.max(bodyStart, source.size - TAIL_SIZE), TAIL_SIZE);
  const closers = tail.toString("latin1").matchAll(/^--([ -~]{1,200})--[ \t]*\r?$/gm);
  const boundary = Array.from(closers, ([, text = ""]) => text).findLast((text) => /\w/.test(text));
  if (boundary === undefined) return source;

  const head = EditablePart.of({ ...parsed, end: bodyStart });
  head.setParameter("boundary", boundary);
  const repaired = prefixedSource(Buffer.concat([...head.chunks()]), source, bodyStart);
  if (parseMessage(repaired).parts.length === 0) return source;
  report(repair, "", "fix multipart boundary");
  return repaired;
}

/** RFC 2045, 6.4: a multipart or a message has no encoding of its own. */
export function correctCompositeEncoding(repair: Repair, { part, number }: Place): void {
  const { type, encoding } = part;
  const field = part.find("Content-Transfer-Encoding");
  if (!field || /^(?:7bit|8bit|binary)$/.test(encoding)) return;
  // Around parts the label is a mistake, but an enclosed message really has been encoded.
  if (type === "message/rfc822" && part.isEncoded) part.setContent(part.content, "8bit");
  else if (type.startsWith("multipart/") && part.children.length > 0) part.setEncoding("8bit");
  else return;
  part.insertField(`Nmh-REPLACED-INVALID-${field.raw}`, part.find(field.name));
  report(repair, number, `replace Content-Transfer-Encoding of ${encoding} with 8 bit`);
}

/** A mailing list may append plain text to a base64 body. That text becomes a part of its own. */
export function separateFooter(repair: Repair, place: Place): void {
  const { part, number } = place;
  if (part.encoding !== "base64" || part.children.length > 0) return;
  const { body } = part;
  const start = footerStart(body);
  if (start === undefined) return;

  const ownType = part.type === "text/plain" ? part.header.get("Content-Type") : undefined;
  const footer = newPart(part, ownType ?? "text/plain", slice(body, start, Infinity));
  part.pieces = [slice(body, 0, start)];
  encloseAs("multipart/mixed", place, (own) => [own, footer]);
  report(repair, number, "insert text/plain part");
}

/** A part to stand beside `neighbour`, with `content` unencoded if it can be. */
export function newPart(neighbour: EditablePart, type: string, content: Data): EditablePart {
  const part = neighbour.blank();
  const needed = identityEncoding(surveyContent(content()));
  const encoding = needed === "binary" ? "quoted-printable" : needed;
  part.insertField(`Content-Type: ${type}\n`);
  part.insertField(`Content-Transfer-Encoding: ${encoding}\n`);
  part.setContent(
    () => withLineEnds(needed === "binary" ? "\n" : part.lineEnd, content()),
    encoding,
  );
  return part;
}

/** Makes a multipart of a part, with nmh's boundary or, if that is in use, a random one. */
export function encloseAs(
  type: string,
  { part, number, parent }: Place,
  arrange: (own: EditablePart) => EditablePart[],
): void {
  const contents = arrange(part).map(({ content }) => content);
  const outer: string[] = [];
  for (let above = parent; above; above = above.parent) {
    outer.push(above.part.contentType.parameters.get("boundary") ?? "");
  }
  const isTaken = (boundary: string): boolean =>
    outer.some((other) => boundary.startsWith(other)) ||
    contents.some((content) => occursIn(content, boundary));
  const usual = `----=_nmh-multipart${number}`;
  part.enclose(type, isTaken(usual) ? `----=_${uniqueName()}` : usual, arrange);
}

function occursIn(data: Data, text: string): boolean {
  let tail: Buffer = Buffer.alloc(0);
  for (const chunk of data()) {
    const bytes = Buffer.concat([tail, chunk]);
    if (bytes.includes(text)) return true;
    tail = bytes.subarray(-text.length);
  }
  return false;
}

/** The offset of the first line that is plainly not base64, if some base64 comes before it. */
function footerStart(body: Data): number | undefined {
  let offset = 0;
  let lineStart = 0;
  let previous = "";
  for (const chunk of body()) {
    const text = previous + chunk.toString("latin1");
    const base = offset - previous.length;
    const found = text.search(NOT_BASE64);
    const lineEnd = text.lastIndexOf("\n", found < 0 ? Infinity : found);
    if (lineEnd >= 0) lineStart = base + lineEnd + 1;
    if (found >= 0) return lineStart > 0 ? lineStart : undefined;
    offset += chunk.length;
    // The pattern may straddle two chunks.
    previous = text.slice(-2);
  }
  return undefined;
}

function slice(data: Data, start: number, end: number): Data {
  return function* () {
    let offset = 0;
    for (const chunk of data()) {
      if (offset >= end) return;
      yield chunk.subarray(Math.max(0, start - offset), end - offset);
      offset += chunk.length;
    }
  };
}

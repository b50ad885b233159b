/** Giving text that is not plain a text/plain alternative. */
import { filterContent } from "../building/commands.ts";
import { charsetOfText } from "../building/file-type.ts";
import { harmless } from "../format/display.ts";
import { decodeText } from "../message/charsets.ts";
import { renderHtml } from "../message/html/render.ts";
import type { Data, EditablePart } from "../message/mime/editable.ts";
import { report } from "./job.ts";
import type { Place, Repair } from "./job.ts";
import { encloseAs, newPart } from "./structure.ts";

/** RFC 5322, 2.1.1. */
const WIDTH = 78;
/** The preamble, the part and the epilogue. Counting pieces costs nothing, however many there are. */
const PIECES_AROUND_ONE_PART = 3;

export function addPlainAlternatives(repair: Repair, place: Place): void {
  const { part, parent, number } = place;
  if (part.type === "multipart/alternative" || isSoleTextOfRelated(part)) {
    completeAlternatives(repair, place);
    return;
  }
  if (!isRichText(part) || parent?.part.type === "multipart/alternative") return;
  if (parent && isSoleTextOfRelated(parent.part)) return;
  const plain = plainVersion(repair, part);
  if (!plain) return;
  encloseAs("multipart/alternative", place, (own) => [plain, own]);
  report(repair, number, "insert text/plain part");
}

function completeAlternatives(repair: Repair, { part, number }: Place): void {
  const { children } = part;
  const old = children.find(({ type }) => type === "text/plain");
  if (old && !repair.options.replacetextplain) return;

  for (const rich of children.filter(isRichText).reverse()) {
    const plain = plainVersion(repair, rich);
    if (!plain) continue;
    if (old) {
      report(repair, number, `remove text/plain part ${children.length - children.indexOf(old)}`);
    }
    if (part.type === "multipart/related") {
      // The other parameters say which related part is the root.
      const boundary = /boundary\s*=\s*(?:"[^"]*"|[^\s;]+)/i.exec(
        part.header.get("Content-Type") ?? "",
      );
      part.setField(`Content-Type: multipart/alternative; ${boundary?.[0] ?? ""}\n`);
    }
    part.setChildren([plain, ...children.filter((child) => child !== old)]);
    report(repair, number, "insert text/plain part");
    return;
  }
}

function isRichText({ type }: EditablePart): boolean {
  return type.startsWith("text/") && type !== "text/plain";
}

function isSoleTextOfRelated(part: EditablePart): boolean {
  const isSole = part.type === "multipart/related" && part.pieces.length === PIECES_AROUND_ONE_PART;
  return isSole && part.children.every(isRichText);
}

function plainVersion(repair: Repair, part: EditablePart): EditablePart | undefined {
  const text = convertedText(repair, part);
  return text && newPart(part, `text/plain; charset="${charsetOfText(text)}"`, text);
}

function convertedText(repair: Repair, part: EditablePart): Data | undefined {
  const { mh, options, name } = repair;
  const { type, contentType, content } = part;
  const entry = `mhfixmsg-format-${type}`;
  const converter = mh.profile.get(entry) ?? mh.profile.get("mhfixmsg-format-text");
  if (converter) return filterContent(repair, converter, contentType, content);
  if (converter === undefined && type === "text/html") {
    const html = decodeText(Buffer.concat([...content()]), contentType.parameters.get("charset"));
    const text = Buffer.from(renderHtml(html, WIDTH));
    return () => [text];
  }
  if (options.verbose) {
    mh.warn(harmless(`Don't know how to convert ${name}, there is no ${entry} profile entry`));
  }
  return undefined;
}

/** What a listing can say of a message's content. */
import { isAttachment, isText, type Part, suggestedName } from "../message/mime/part.ts";
import { bodyParts, readableChunks } from "../message/mime/text.ts";

/** How much text is looked through, and how much of it is kept. */
const LONGEST_SEARCHED = 16 * 1024;
const LONGEST_PREVIEW = 1000;

/** Wide enough that no word of a rendered page is split. */
const RENDERING_WIDTH = 1000;

/** A quoted line, with the `Ada wrote:` that may lead to it. */
const QUOTATION = /^(?:.*: *\n{1,2})?>.*/gm;
/** What a rendered page has in place of a picture. */
const PICTURE = /\[[^[\]]*\]/g;

/** The first of the writer's own words, decoded, on one line. */
export function previewOf(message: Part): string {
  for (const part of bodyParts(message)) {
    const [start = ""] = readableChunks(part, RENDERING_WIDTH);
    const [aboveSignature = ""] = start.slice(0, LONGEST_SEARCHED).split(/^-- $/m, 1);
    const own = aboveSignature.replace(QUOTATION, "");
    const prose = part.type === "text/html" ? own.replace(PICTURE, "") : own;
    const text = withoutClutter(prose).replace(/\s+/g, " ").trim();
    if (text !== "") return text.slice(0, LONGEST_PREVIEW).replace(/[\ud800-\udbff]$/, "");
  }
  return "";
}

/** Drops addresses of pages, references to them, rules, and the blanks that pad a newsletter's lead. */
function withoutClutter(text: string): string {
  return text.replace(
    /[[<(]?https?:\/\/\S+|\[(?:\d{1,4}|image:[^[\]]*)\]|[-=_*~\u2500]{3,}|[\p{Cf}\u034f]/gu,
    "",
  );
}

/** The files that come with a message. Signatures, and the pictures within a page, are not. */
export function countAttachments(part: Part): number {
  if (part.type === "multipart/related") return part.parts.filter(isAttachment).length;
  if (part.parts.length > 0) {
    const parts = part.type === "multipart/signed" ? part.parts.slice(0, 1) : part.parts;
    return parts.reduce((sum, inner) => sum + countAttachments(inner), 0);
  }
  return Number(isAttachment(part) || !isText(part) || suggestedName(part) !== undefined);
}

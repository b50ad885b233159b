/** What a listing can say of a message's content. */
import { readableChunks } from "../message/mime/text.ts";
import type { MessageView } from "../message/view.ts";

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
export function previewOf(message: MessageView): string {
  for (const part of message.text) {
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

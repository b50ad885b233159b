/** What a listing can say of a message's content. */
import { renderHtml } from "../message/html/render.ts";
import type { Part } from "../message/mime/part.ts";
import { readableChunks, textChunks } from "../message/mime/text.ts";
import type { MessageView } from "../message/view.ts";

/** How much text is looked through, and how much of it is kept. */
const LONGEST_SEARCHED = 16 * 1024;
const LONGEST_PREVIEW = 1000;

/** Wide enough that no word of a rendered page is split. */
const RENDERING_WIDTH = 1000;
/** Rendering is slow, so it starts with this much of a page's body. */
const FIRST_RENDERED = 4096;

/** A quoted line, even after a name as in `Ada>`, with the `Ada wrote:` that may lead to it. */
const QUOTATION = /^(?:.*: *\n{1,2})? {0,4}(?:\w{1,12}|\+)?>.*/gm;
/** The boundaries, fields and armour of a message that is malformed, pasted in, or signed in place. */
const PLUMBING =
  /^(?:--(?=\S*[\d=_])\S{2,}|--\S+(?=\s*\nContent-)|--\S+--|(?:Content-[\w-]+|MIME-Version):.*(?:\n[ \t].*)*|-----BEGIN PGP.*(?:\n\w+: .*)*) *$/gim;
/** Tags, addresses of pages, references to them, rules, and the blanks that pad a newsletter's lead. */
const CLUTTER =
  /<(?:\/?[a-z][\w:-]*(?:\s[^<>]*)?\/?|![^<>]*)>|[[<(]?https?:\/\/\S+|\[(?:\d{1,4}|image:[^[\]]*)\]|[-=_*~\u2500]{3,}|[\p{Cf}\u034f]/giu;
/** What a rendered page has in place of a picture. */
const PICTURE = /\[[^[\]]*\]/g;

/** The first of the writer's own words, decoded, on one line: at least enough to fill `width`. */
export function previewOf(message: MessageView, width = Infinity): string {
  for (const part of message.text) {
    const text = startOf(part, Math.min(width, LONGEST_PREVIEW));
    if (text !== "") return text.slice(0, LONGEST_PREVIEW).replace(/[\ud800-\udbff]$/, "");
  }
  return "";
}

function startOf(part: Part, wanted: number): string {
  if (part.type !== "text/html") {
    const [start = ""] = readableChunks(part, RENDERING_WIDTH);
    if (!/^\s*<(?:!doctype|html)/i.test(start)) return ownWords(start);
  }
  const html = [...textChunks(part)].join("");
  const body = Math.max(0, html.search(/<body/i));
  for (let length = FIRST_RENDERED; ; length *= 4) {
    const page = renderHtml(html.slice(0, body + length), RENDERING_WIDTH);
    const text = ownWords(page, PICTURE);
    // The last words may have been cut, or may lead to a quotation.
    if (text.length > 2 * wanted || body + length >= html.length) return text;
  }
}

function ownWords(text: string, unwanted = PLUMBING): string {
  const [aboveSignature = ""] = text.slice(0, LONGEST_SEARCHED).split(/^-- $/m, 1);
  const prose = aboveSignature.replace(QUOTATION, "").replace(unwanted, "").replace(CLUTTER, "");
  return prose.replace(/\s+/g, " ").trim();
}

/**
 * The words of an HTML page, a paragraph a line. Rendering it as `show` does takes a hundred times
 * as long, and would put line ends and the numbers of links into the middle of phrases.
 */
import { guessText } from "../message/charsets.ts";
import { library } from "../system/libraries.ts";

const MARKUP =
  /<(?:(\/?)([a-z][^\s/>]*)((?:[^>=]+|=\s*"[^"]*"|=\s*'[^']*'|=)*)>?|!--[^]*?(?:-->|$)|[!?][^>]*>?)/gi;
const ENTITY = /&(?:#x([\da-f]+)|#(\d+)|[a-z][a-z\d]{1,31}(?=[;\s]));?/gi;
const HIDING = /[\s;"'](?:display\s*:\s*none|visibility\s*:\s*hidden)|\shidden(?:=|\s*$)/i;
const DESCRIPTION = /\salt\s*=\s*(?:"([^"]*)|'([^']*)|(\S+))/i;

const UNSEEN = named("title style script template svg select");
const EMPTY = named("img br hr input meta link area col source wbr");
const CELLS = named("td th button");
const BLOCKS = named(
  "p div br hr li tr table h1 h2 h3 h4 h5 h6 blockquote pre ul ol dl dt dd center caption " +
    "section article header footer aside nav main address figure figcaption details summary",
);

export function pageText(html: string): string {
  const pieces: string[] = [];
  /** An element that hides its content, unless it turns out never to be closed. */
  let hiding: { name: string; depth: number; firstPiece: number } | undefined;
  let position = 0;
  MARKUP.lastIndex = 0;
  for (let tag; (tag = MARKUP.exec(html)); position = MARKUP.lastIndex) {
    if (tag.index > position) pieces.push(html.slice(position, tag.index));
    const name = tag[2]?.toLowerCase() ?? "";
    const attributes = tag[3] ?? "";
    if (name === hiding?.name) {
      hiding.depth += tag[1] ? -1 : 1;
      if (hiding.depth === 0) {
        pieces.splice(hiding.firstPiece, Infinity, " ");
        hiding = undefined;
      }
    } else if (!hiding && !tag[1] && !EMPTY.has(name)) {
      const hides = UNSEEN.has(name) || HIDING.test(attributes);
      if (hides) hiding = { name, depth: 1, firstPiece: pieces.length };
    }
    if (BLOCKS.has(name)) pieces.push("\0");
    else if (CELLS.has(name)) pieces.push(" ");
    else if (name === "img")
      pieces.push(` ${DESCRIPTION.exec(attributes)?.slice(1).join("") ?? ""} `);
  }
  pieces.push(html.slice(position));
  return pieces
    .join("")
    .replace(ENTITY, decodeEntity)
    .replace(/[\u00ad\u200b\u2060\ufeff]/g, "")
    .replace(/[\s\0]{2,}|[^\S ]|\0/g, (gap) => (gap.includes("\0") ? "\n" : " "));
}

/** The commonest need no library. The others are added as they are met. */
const entities = new Map(
  Object.entries({ "&nbsp;": " ", "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"' }),
);
let render: ((html: string) => string) | undefined;

function decodeEntity(entity: string, hexadecimal?: string, decimal?: string): string {
  const code = hexadecimal ? parseInt(hexadecimal, 16) : Number(decimal);
  if (code > 0x10ffff) return "\ufffd";
  // As in a browser, the numbers up to 255 are those of windows-1252.
  if (code >= 0)
    return code > 0xff ? String.fromCodePoint(code) : guessText(String.fromCharCode(code));
  let text = entities.get(entity);
  if (text === undefined) {
    text = (render ??= library.htmlToText().compile())(`|${entity}|`).slice(1, -1);
    if (entity.endsWith(";") && text !== entity) entities.set(entity, text);
  }
  return text;
}

function named(names: string): Set<string> {
  return new Set(names.split(" "));
}

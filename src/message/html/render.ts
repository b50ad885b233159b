/**
 * HTML mail as text. Newsletters are tables within tables, spacer images and tracking links, so
 * cells become paragraphs, images their descriptions, and links numbers with a list at the foot.
 */
import type { DomNode, FormatCallback, SelectorDefinition } from "html-to-text";
import { library } from "../../system/libraries.ts";
import { Links } from "../links.ts";
import { DEEPEST, shallow } from "./nesting.ts";
import {
  attribute,
  attributesOf,
  findDescendant,
  hasWords,
  isHidden,
  shownOf,
  styleOf,
  wordsOf,
} from "./nodes.ts";
import { cell, LINE, PARAGRAPH, tableWithin } from "./tables.ts";

/** What senders pad a preview with: soft hyphens, zero-width spaces, and joiners that join nothing. */
const PADDING = /[\u00ad\u200b\u2060\ufeff]|\u034f|(?<![\p{L}\p{M}\p{So}\p{Sk}])[\u200c\u200d]/gu;
const LARGEST_ROMAN = 3999;

const SELECTORS: SelectorDefinition[] = [
  ...selecting("title style script template svg select", "skip"),
  ...selecting("h1 h2 h3 h4 h5 h6", "block", PARAGRAPH),
  ...selecting("table", "table", PARAGRAPH),
  ...selecting("tr caption center dt dd figure figcaption address details summary", "block", LINE),
  ...selecting("td th button", "cell"),
  ...selecting("img", "picture"),
  ...selecting("a", "link"),
  ...selecting("ol", "numbered"),
  ...selecting("sup", "raised"),
  ...selecting("s del strike", "struck"),
  ...selecting("hr", "horizontalLine", { length: 40 }),
  ...selecting('[hidden] [style*="none"i] [style*="hidden"i] [style*="line-through"i]', "styled"),
];

/** Compiling the selectors costs more than rendering most pages. */
const renderers = new Map<number, (html: string, links: Links) => string>();

/** The pages of one message share their `links`, so that no number is used twice. */
export function renderHtml(html: string, width: number, links = new Links()): string {
  const render = renderers.get(width) ?? rendererFor(width);
  renderers.set(width, render);
  const known = links.hidden.size;
  const text = tidied(render(shallow(html), links));
  const notes = [...links.hidden]
    .slice(known)
    .map(([address, number]) => `[${number}] ${address}\n`);
  return notes.length > 0 ? `${text}\n\n${notes.join("")}` : `${text}\n`;
}

function rendererFor(width: number): (html: string, links: Links) => string {
  const table = tableWithin(width);
  return library.htmlToText().compile({
    wordwrap: width,
    whitespaceCharacters: " \t\r\n\f\u00a0\u2007",
    // With no character named, the library breaks a long address after the word "undefined".
    longWordSplit: { wrapCharacters: [" "] },
    baseElements: { selectors: [] },
    // An element may take three steps. This is for a page that `shallow` has misread.
    limits: { maxInputLength: undefined, maxDepth: 3 * DEEPEST, ellipsis: "[nested too deep]" },
    selectors: SELECTORS,
    formatters: { table, cell, picture, link, numbered, raised, struck, styled },
  });
}

function selecting(
  tags: string,
  format: string,
  options?: SelectorDefinition["options"],
): SelectorDefinition[] {
  return tags.split(" ").map((selector) => ({ selector, format, options }));
}

/** A selector can only say that a style may matter. Once that is settled, the tag has its turn. */
const styled: FormatCallback = (node, walk, builder, options) => {
  if (isHidden(node)) return;
  const plain = { ...node, attribs: { ...attributesOf(node) } };
  delete plain.attribs.style;
  delete plain.attribs.hidden;
  const decoration = styleOf(node, "text-decoration") + styleOf(node, "text-decoration-line");
  if (!decoration.includes("line-through") || /^(?:s|del|strike)$/.test(node.name ?? "")) {
    walk([plain], builder);
  } else if (/^(?:table|t(?:head|body|foot|r)|[uod]l)$/.test(node.name ?? "")) {
    struck({ ...node, children: [plain] }, walk, builder, options);
  } else walk([{ ...plain, children: [{ ...plain, name: "s" }] }], builder);
};

const struck: FormatCallback = (node, walk, builder) => {
  const mark = hasWords(node) ? "~~" : "";
  builder.addInline(mark);
  walk(node.children, builder);
  builder.addInline(mark);
};

/** Without a mark, ten to the sixth would read as 106. An ordinal or a symbol needs none. */
const raised: FormatCallback = (node, walk, builder) => {
  const text = wordsOf(node);
  const isMarked = !/^(?:st|nd|rd|th|\[.*\]|[^\p{L}\p{N}]*)$/u.test(text);
  const isGrouped = isMarked && !/^[-+\u2212]?[\p{L}\p{N}]+$|^\(.*\)$/u.test(text);
  if (isMarked) builder.addInline(isGrouped ? "^(" : "^");
  walk(node.children, builder);
  if (isGrouped) builder.addInline(")");
};

/** Letters and Roman numerals run out, and the library then throws. */
const numbered: FormatCallback = (node, walk, builder, options) => {
  const given = parseInt(attribute(node, "start"), 10);
  const start = Number.isSafeInteger(given) ? given : 1;
  const count = node.children.filter(({ name }) => name === "li").length;
  const type = start > 0 && start + count - 1 <= LARGEST_ROMAN ? attribute(node, "type") : "1";
  const list = { ...node, attribs: { start: String(start), type } };
  builder.options.formatters.orderedList?.(list, walk, builder, options);
};

const picture: FormatCallback = (node, _walk, builder) => {
  const description = attribute(node, "alt");
  if (description) builder.addInline(` [${description}] `);
};

const link: FormatCallback = (node, walk, builder) => {
  const address = attribute(node, "href").replace(/\s+/g, "");
  walk(node.children, builder);
  if (!/^(?!javascript:)[a-z][\w+.-]*:./i.test(address)) return;

  const first = findDescendant(node, (inner) => shownOf(inner) !== "");
  const image = first ? undefined : findDescendant(node, isPicture);
  const links = (builder as { metadata?: unknown }).metadata as Links;
  if (image) {
    const title = attribute(node, "aria-label") || attribute(node, "title");
    const name = title || attribute(image, "title") || "image";
    builder.addInline(` [${name}] [${links.hide(address)}] `);
  } else if (first && bare(shownOf(first)) === bare(address)) links.note(address);
  else if (first) builder.addInline(` [${links.hide(address)}]`);
};

/** Whether it is an image that is there to be seen, and not to space or to track. */
function isPicture(node: DomNode): boolean {
  const isSpeck = ["width", "height"].some((name) => parseInt(attribute(node, name), 10) <= 1);
  return (node.name === "img" || node.name === "svg") && !isSpeck && !isHidden(node);
}

function bare(address: string): string {
  return address.replace(/^(?:https?:\/\/|mailto:|tel:)|\/$/gi, "");
}

/** No space at the ends of lines, and never two blank lines together. */
function tidied(text: string): string {
  const lines = text
    .replace(PADDING, "")
    .split("\n")
    .map((line) => line.trimEnd());
  return lines
    .filter((line, index) => line !== "" || lines[index - 1])
    .join("\n")
    .trimEnd();
}

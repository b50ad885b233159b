/**
 * HTML mail as text. Newsletters are tables within tables, spacer images and tracking links, so
 * cells become paragraphs, images their descriptions, and links numbers with a list at the foot.
 */
import type { DomNode, FormatCallback, SelectorDefinition } from "html-to-text";
import { library } from "../../system/libraries.ts";

/** The renderer recurses, and this is well within the stack. */
const DEEPEST = 500;

/** What senders pad a preview with: soft hyphens, zero-width spaces, and joiners that join nothing. */
const PADDING = /[\u00ad\u200b\u2060\ufeff]|\u034f|(?<![\p{L}\p{M}\p{So}\p{Sk}])[\u200c\u200d]/gu;
const BLOCKS = /^(?:table|div|p|h\d|[uod]l|blockquote|pre|br|hr|center)$/;

const LINE = { leadingLineBreaks: 1, trailingLineBreaks: 1 };
const PARAGRAPH = { leadingLineBreaks: 2, trailingLineBreaks: 2 };

const SELECTORS: SelectorDefinition[] = [
  ...selecting("title style script template svg select", "skip"),
  ...selecting("h1 h2 h3 h4 h5 h6", "block", PARAGRAPH),
  ...selecting("table", "block", PARAGRAPH),
  ...selecting("tr caption center dt dd figure address", "block", LINE),
  ...selecting("td th", "cell"),
  ...selecting("img", "picture"),
  ...selecting("a", "link"),
  ...selecting("hr", "horizontalLine", { length: 40 }),
  { selector: '[style*="display:none"i]', format: "skip" },
  { selector: '[style*="display: none"i]', format: "skip" },
];

export function renderHtml(html: string, width: number): string {
  const links = new Map<string, number>();
  const text = library.htmlToText().convert(html, {
    wordwrap: width,
    whitespaceCharacters: " \t\r\n\f\u00a0\u2007",
    baseElements: { selectors: [] },
    limits: {
      maxInputLength: undefined,
      maxDepth: DEEPEST,
      ellipsis: `[HTML nested deeper than the limit of ${DEEPEST}]`,
    },
    selectors: SELECTORS,
    formatters: { cell, picture, link: linkCollectingInto(links) },
  });
  const notes = Array.from(links, ([address, number]) => `[${number}] ${address}\n`).join("");
  return `${tidied(text)}\n${notes && `\n${notes}`}`;
}

function selecting(
  tags: string,
  format: string,
  options?: SelectorDefinition["options"],
): SelectorDefinition[] {
  return tags.split(" ").map((selector) => ({ selector, format, options }));
}

/** Cells of plain words share their row's line. A cell with more in it stands alone. */
const cell: FormatCallback = (node, walk, builder) => {
  if (hasDescendant(node, ({ name = "" }) => BLOCKS.test(name))) {
    builder.openBlock(LINE);
    walk(node.children, builder);
    builder.closeBlock(LINE);
  } else {
    walk(node.children, builder);
    builder.addInline(" ");
    if (hasDescendant(node, ({ data = "" }) => data.trim() !== "")) builder.addLiteral(" ");
  }
};

const picture: FormatCallback = (node, _walk, builder) => {
  const description = attribute(node, "alt");
  if (description) builder.addInline(` [${description}] `);
};

function linkCollectingInto(links: Map<string, number>): FormatCallback {
  return (node, walk, builder) => {
    const address = attribute(node, "href").replace(/\s+/g, "");
    const words: string[] = [];
    builder.pushWordTransform((word) => (words.push(word), word));
    walk(node.children, builder);
    builder.popWordTransform();

    const label = words.join("");
    const saysItself = bare(label) === bare(address);
    if (label === "" || saysItself || !/^(?!javascript:)[a-z][\w+.-]*:./i.test(address)) return;
    if (!links.has(address)) links.set(address, links.size + 1);
    builder.addInline(` [${links.get(address)}]`);
  };
}

function bare(address: string): string {
  return address.replace(/^(?:https?:\/\/|mailto:|tel:)|\/$/gi, "");
}

function attribute(node: DomNode, name: string): string {
  return (node.attribs as Record<string, string | undefined> | undefined)?.[name]?.trim() ?? "";
}

function hasDescendant(node: DomNode, test: (node: DomNode) => boolean): boolean {
  const waiting = [node];
  for (const { children } of waiting) {
    for (const child of children) {
      if (test(child)) return true;
      if (child.type === "tag") waiting.push(child);
    }
  }
  return false;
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

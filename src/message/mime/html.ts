/**
 * HTML mail as text. Newsletters are tables within tables, spacer images and tracking links, so
 * cells become paragraphs, images their descriptions, and links numbers with a list at the foot.
 */
import type { DomNode, FormatCallback, SelectorDefinition } from "html-to-text";
import { library } from "../../system/libraries.ts";

/** The renderer recurses, and this is well within the stack. */
const DEEPEST = 500;
const TOO_DEEP = `[HTML nested deeper than the limit of ${DEEPEST}]`;
/** The parser's time grows with the square of the tags left open, so it is not given more. */
const MOST_UNCLOSED = 20_000;

/** What senders pad a preview with: soft hyphens, zero-width spaces, and joiners that join nothing. */
const PADDING = /[\u00ad\u200b\u2060\ufeff]|\u034f|(?<![\p{L}\p{M}\p{So}\p{Sk}])[\u200c\u200d]/gu;
const BLOCKS = /^(?:table|div|p|h\d|[uod]l|blockquote|pre|br|hr|center)$/;

const GRID_TAGS = /^(?:t(?:head|body|foot|[rdh])|[biu]|em|strong|span|font|code)$/;
const HIDDEN = ["display:none", "display: none", "visibility:hidden", "visibility: hidden"]
  .map((style) => `[style*="${style}"i]`)
  .concat("[hidden]");
const COLUMN_GAP = 2;

const LINE = { leadingLineBreaks: 1, trailingLineBreaks: 1 };
const PARAGRAPH = { leadingLineBreaks: 2, trailingLineBreaks: 2 };

const SELECTORS: SelectorDefinition[] = [
  ...selecting("title style script template svg select", "skip"),
  ...selecting("h1 h2 h3 h4 h5 h6", "block", PARAGRAPH),
  ...selecting("table", "table", PARAGRAPH),
  ...selecting("tr caption center dt dd figure figcaption address details summary", "block", LINE),
  ...selecting("td th button", "cell"),
  ...selecting("img", "picture"),
  ...selecting("a", "link"),
  ...selecting("hr", "horizontalLine", { length: 40 }),
  ...HIDDEN.map((selector) => ({ selector, format: "skip" })),
];

export function renderHtml(html: string, width: number): string {
  if (unclosedTags(html) > MOST_UNCLOSED) return `${TOO_DEEP}\n`;
  const links = new Map<string, number>();
  const text = library.htmlToText().convert(html, {
    wordwrap: width,
    whitespaceCharacters: " \t\r\n\f\u00a0\u2007",
    baseElements: { selectors: [] },
    limits: {
      maxInputLength: undefined,
      maxDepth: DEEPEST,
      ellipsis: TOO_DEEP,
    },
    selectors: SELECTORS,
    formatters: { table: tableWithin(width), cell, picture, link: linkCollectingInto(links) },
  });
  const notes = Array.from(links, ([address, number]) => `[${number}] ${address}\n`).join("");
  return `${tidied(text)}\n${notes && `\n${notes}`}`;
}

/** A rough count, which leaves out the tags that need no closing. */
function unclosedTags(html: string): number {
  let count = 0;
  for (const [, slash] of html.matchAll(/<(\/?)(?!(?:br|hr|img|p|li|t[dhr]|option)\b)[a-z]/gi)) {
    count += slash ? -1 : 1;
  }
  return count;
}

function selecting(
  tags: string,
  format: string,
  options?: SelectorDefinition["options"],
): SelectorDefinition[] {
  return tags.split(" ").map((selector) => ({ selector, format, options }));
}

/** A table of data that fits gets columns. Any other is only there for its layout. */
function tableWithin(width: number): FormatCallback {
  return (node, walk, builder) => {
    const grid = gridOf(node) ?? [];
    const widths = (grid[0] ?? []).map((_, column) =>
      grid.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
    );
    const needed = widths.reduce((sum, columns) => sum + columns + COLUMN_GAP, -COLUMN_GAP);
    const hasColumns = grid.length > 1 && widths.length > 1 && needed <= width;
    builder.openBlock({ ...PARAGRAPH, isPre: hasColumns });
    if (hasColumns) {
      const padded = (text: string, column: number): string =>
        text.padEnd((widths[column] ?? 0) + COLUMN_GAP);
      builder.addInline(grid.map((row) => row.map(padded).join("")).join("\n"));
    } else walk(node.children, builder);
    builder.closeBlock(PARAGRAPH);
  };
}

/** The text of each cell, if the table has headings, rows of one length, and only words in it. */
function gridOf(table: DomNode): string[][] | undefined {
  const hasHeadings = findDescendant(table, ({ name }) => name === "th");
  if (!hasHeadings || findDescendant(table, isMoreThanWords)) return undefined;
  const inner = (node: DomNode): DomNode[] => node.children.filter(({ type }) => type === "tag");
  const rows = inner(table).flatMap((node) => (node.name === "tr" ? node : inner(node)));
  const grid = rows.map((row) => inner(row).map(wordsOf));
  const isRegular = grid.every((row) => row.length === grid[0]?.length);
  // Text that is astray between the cells would be lost.
  const unspaced = (text: string): string => text.replaceAll(" ", "");
  return isRegular && unspaced(grid.flat().join("")) === unspaced(wordsOf(table))
    ? grid
    : undefined;
}

/** Whether a node is one that a grid of plain text would lose, or would bring out of hiding. */
function isMoreThanWords(node: DomNode): boolean {
  if (node.type === "tag" && !GRID_TAGS.test(node.name ?? "")) return true;
  const isHidden = Object.hasOwn((node.attribs ?? {}) as object, "hidden");
  return isHidden || /none|hidden/i.test(attribute(node, "style"));
}

function wordsOf(root: DomNode): string {
  let text = "";
  const waiting = [root];
  for (let node = waiting.pop(); node; node = waiting.pop()) {
    if (node.type === "text") text += node.data ?? "";
    if (node.type === "tag") for (const child of node.children.toReversed()) waiting.push(child);
  }
  return text.replace(/\s+/g, " ").trim();
}

/** Cells of plain words share their row's line. A cell with more in it stands alone. */
const cell: FormatCallback = (node, walk, builder) => {
  if (findDescendant(node, ({ name = "" }) => BLOCKS.test(name))) {
    builder.openBlock(LINE);
    walk(node.children, builder);
    builder.closeBlock(LINE);
  } else {
    walk(node.children, builder);
    builder.addInline(" ");
    if (findDescendant(node, (inner) => shownOf(inner) !== "")) builder.addLiteral(" ");
  }
};

const picture: FormatCallback = (node, _walk, builder) => {
  const description = attribute(node, "alt");
  if (description) builder.addInline(` [${description}] `);
};

function linkCollectingInto(links: Map<string, number>): FormatCallback {
  return (node, walk, builder) => {
    const address = attribute(node, "href").replace(/\s+/g, "");
    walk(node.children, builder);

    const first = findDescendant(node, (inner) => shownOf(inner) !== "");
    const saysItself = first && bare(shownOf(first)) === bare(address);
    if (!first || saysItself || !/^(?!javascript:)[a-z][\w+.-]*:./i.test(address)) return;
    if (!links.has(address)) links.set(address, links.size + 1);
    builder.addInline(` [${links.get(address)}]`);
  };
}

/** A node's own words: its text, or an image's description. */
function shownOf(node: DomNode): string {
  return node.type === "text" ? (node.data ?? "").trim() : attribute(node, "alt");
}

function bare(address: string): string {
  return address.replace(/^(?:https?:\/\/|mailto:|tel:)|\/$/gi, "");
}

function attribute(node: DomNode, name: string): string {
  return (node.attribs as Record<string, string | undefined> | undefined)?.[name]?.trim() ?? "";
}

function findDescendant(node: DomNode, test: (node: DomNode) => boolean): DomNode | undefined {
  const waiting = [node];
  for (const { children } of waiting) {
    for (const child of children) {
      if (test(child)) return child;
      if (child.type === "tag") waiting.push(child);
    }
  }
  return undefined;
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

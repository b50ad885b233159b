/** A table of data gets columns. Any other is only there for its layout, and its cells run on. */
import type { DomNode, FormatCallback } from "html-to-text";
import { displayWidth, wrapWords } from "../../system/columns.ts";
import { attribute, findDescendant, hasWords, isHidden } from "./nodes.ts";

export const LINE = { leadingLineBreaks: 1, trailingLineBreaks: 1 };
export const PARAGRAPH = { leadingLineBreaks: 2, trailingLineBreaks: 2 };

const BLOCKS = /^(?:table|div|p|h\d|[uod]l|blockquote|pre|br|hr|center)$/;
const LAYOUT = /^(?:table|h\d|[uod]l|blockquote|pre|hr)$/;
const GAP = 2;
const MOST_COLUMNS = 40;
/** A column is not squeezed below this to make a table fit. */
const NARROWEST = 12;

interface Cell {
  text: string;
  column: number;
  span: number;
}

export function tableWithin(width: number): FormatCallback {
  return (node, walk, builder) => {
    const textOf = (cell: DomNode): string => {
      let text = "";
      builder.openBlock({ reservedLineLength: -Infinity });
      walk([{ ...cell, name: "span" }], builder);
      builder.closeBlock({ blockTransform: (rendered) => ((text = rendered), "") });
      return text.replace(/\s+/g, (space) => (space.includes("\n") ? "\n" : " ")).trim();
    };
    const captions = node.children.filter(({ name }) => name === "caption");
    const rows = rowsOf(node);
    const isHeaded = rows?.some((row) => row.some(({ name }) => name === "th")) ?? false;

    builder.openBlock(PARAGRAPH);
    // The caption's links must be numbered before those of the cells.
    if (rows) captions.forEach(textOf);
    const lines = rows && inColumns(placed(rows, textOf), width, isHeaded);
    walk(lines ? captions : node.children, builder);
    if (lines) {
      builder.openBlock({ ...(isHeaded && captions.length === 0 ? PARAGRAPH : LINE), isPre: true });
      builder.addInline(lines.join("\n"));
      builder.closeBlock();
    }
    builder.closeBlock(PARAGRAPH);
  };
}

/** Cells of plain words share their row's line. A cell with more in it stands alone. */
export const cell: FormatCallback = (node, walk, builder) => {
  if (findDescendant(node, ({ name = "" }) => BLOCKS.test(name))) {
    builder.openBlock(LINE);
    walk(node.children, builder);
    builder.closeBlock(LINE);
  } else {
    walk(node.children, builder);
    builder.addInline(" ");
    if (hasWords(node)) builder.addLiteral(" ");
  }
};

/** The cells of each row, unless they hold a page's layout, or there are words astray among them. */
function rowsOf(table: DomNode): DomNode[][] | undefined {
  if (attribute(table, "role") === "presentation") return undefined;
  if (findDescendant(table, ({ name = "" }) => LAYOUT.test(name))) return undefined;
  const rows = inner(table)
    .flatMap((node) => (/^t(?:head|body|foot)$/.test(node.name ?? "") ? inner(node) : [node]))
    .filter(({ name = "" }) => !/^(?:caption|col|colgroup)$/.test(name));
  if (!rows.every(({ name }) => name === "tr")) return undefined;
  const cells = rows.map(inner);
  return cells.flat().every(({ name }) => name === "td" || name === "th") ? cells : undefined;
}

function inner({ children }: DomNode): DomNode[] {
  return children.filter((node) =>
    node.type === "text" ? node.data?.trim() : node.type === "tag" && !isHidden(node),
  );
}

/** Gives each cell that has text its column, around those that reach down from the rows above. */
function placed(rows: DomNode[][], textOf: (cell: DomNode) => string): Cell[][] {
  const takenUntil: number[] = [];
  const spanOf = (node: DomNode, name: string): number =>
    Math.max(1, parseInt(attribute(node, name), 10) || 1);
  return rows.map((row, index) => {
    let next = 0;
    const cells = row.map((node) => {
      while ((takenUntil[next] ?? 0) > index) next++;
      const [column, span] = [next, Math.min(spanOf(node, "colspan"), MOST_COLUMNS)];
      for (; next < column + span; next++) {
        if (next < MOST_COLUMNS) takenUntil[next] = index + spanOf(node, "rowspan");
      }
      return { text: textOf(node), column, span };
    });
    return cells.filter(({ text }) => text !== "");
  });
}

/** Only with headings is it surely data, and so worth cells of several lines. */
function inColumns(rows: Cell[][], width: number, isHeaded: boolean): string[] | undefined {
  const cells = rows.flat();
  if (rows.filter((row) => row.length > 1).length < (isHeaded ? 1 : 2)) return undefined;
  if (cells.some(({ column, span }) => column + span > MOST_COLUMNS)) return undefined;
  if (!isHeaded && cells.some(({ text }) => text.includes("\n"))) return undefined;

  const widths = naturalWidths(cells);
  const startOf = (column: number): number => sum(widths.slice(0, column));
  while (sum(widths) - GAP > width) {
    const widest = Math.max(...widths);
    if (!isHeaded || widest <= NARROWEST + GAP) return undefined;
    widths[widths.indexOf(widest)] = Math.min(widest - 1, width);
  }
  return rows.flatMap((row) => {
    const lines: string[] = [];
    for (const { text, column, span } of row) {
      const start = startOf(column);
      const room = startOf(column + span) - start - GAP;
      const parts = text.split("\n").flatMap((line) => [...wrapWords(line, room)]);
      for (const [index, part] of parts.entries()) {
        const before = lines[index] ?? "";
        const gap = Math.max(start - displayWidth(before), before === "" ? 0 : GAP);
        lines[index] = before + " ".repeat(gap) + part;
      }
    }
    return lines;
  });
}

/** Each with its gap. A cell that spans several widens the last of them, if it must. */
function naturalWidths(cells: Cell[]): number[] {
  const widths = new Array<number>(MOST_COLUMNS).fill(0);
  for (const { text, column, span } of cells.toSorted((a, b) => a.span - b.span)) {
    const last = column + span - 1;
    const needed = text.split("\n").reduce((most, line) => Math.max(most, displayWidth(line)), 0);
    widths[last] = Math.max(widths[last] ?? 0, needed + GAP - sum(widths.slice(column, last)));
  }
  return widths;
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

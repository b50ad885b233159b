/** Setting one component on the page: its label, its margins and its lines. */
import { displayWidth } from "../../system/columns.ts";
import { fail } from "../../system/errors.ts";
import type { Bounds, Page } from "./page.ts";
import type { Component, Style } from "./syntax.ts";

/** The least room that must be left on an overflow line. */
const LEAST_ROOM = 5;

interface Line {
  text: string;
  isEnded: boolean;
}

export function boundsOf(component: Component, global: Style, screenWidth: number): Bounds {
  const width = component.width || screenWidth;
  const overflowText = component.overflowtext ?? global.overflowtext ?? "";
  const overflowOffset =
    (component.overflowoffset ?? global.overflowoffset ?? -1) + (component.offset ?? 0);
  const needed = overflowOffset + displayWidth(overflowText) + LEAST_ROOM;
  if (width < needed) {
    fail(`component: ${component.name} width(${width}) too small for overflow(${needed})`);
  }
  return { width, length: component.length || Infinity, overflowOffset, overflowText };
}

export function putClearText(page: Page, bounds: Bounds, text: string): void {
  page.begin(bounds);
  page.put(`${text}\n`);
}

/** A header field, after each of `labels` with its colon. Later lines are indented to match. */
export function putField(
  page: Page,
  bounds: Bounds,
  style: Style,
  labels: readonly string[],
  text: string,
): void {
  const { offset = 0, compwidth } = style;
  begin(page, bounds, style);
  page.margin = style.center ? centred(bounds, offset, labels[0], text) : offset;
  for (const label of labels) page.put(`${cased(style, label)}: `.padEnd(compwidth ?? 0));

  const last = labels.at(-1);
  const margin = offset + (last === undefined ? 0 : (compwidth ?? last.length + ": ".length));
  const lines = linesOf(style, text || "\n");
  for (const [index, line] of lines.entries()) {
    if (index > 0) page.margin = margin;
    page.put(trimmed(style, line.text));
    if (line.isEnded && (style.newline !== false || index < lines.length - 1)) page.put("\n");
  }
}

/** The body, with the component's label before every line. Gives the output a piece at a time. */
export function* putBody(
  page: Page,
  bounds: Bounds,
  style: Component,
  chunks: Iterable<string>,
  trimsFirstLabel: boolean,
): Generator<string> {
  const { offset = 0 } = style;
  const label = style.nocomponent ? undefined : cased(style, style.component ?? style.name);
  let previous: Line | undefined;
  begin(page, bounds, style);
  for (const chunk of chunks) {
    for (const line of linesOf(style, chunk)) {
      if (previous?.isEnded) page.put("\n");
      if (!previous || previous.isEnded) {
        page.margin = style.center && !previous ? centred(bounds, offset, label, chunk) : offset;
        const isBare = line.text === "" && (previous !== undefined || trimsFirstLabel);
        page.put((isBare ? label?.trimEnd() : label) ?? "");
      }
      page.put(trimmed(style, line.text));
      previous = line;
    }
    yield page.take();
  }
  if (previous?.isEnded && style.newline !== false) page.put("\n");
}

function begin(page: Page, bounds: Bounds, { wrap }: Style): void {
  page.begin(wrap === false ? { ...bounds, width: Infinity } : bounds);
}

function centred(bounds: Bounds, offset: number, label: string | undefined, text: string): number {
  const used = displayWidth(label === undefined ? text : `${label}: ${text}`);
  return offset + Math.trunc((bounds.width - offset - used) / 2);
}

function cased({ uppercase }: Style, text: string): string {
  return uppercase ? text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()) : text;
}

function linesOf(style: Style, text: string): Line[] {
  // Addresses keep a line each, even when compressed.
  const joins = style.compress && style.holds !== "addrfield";
  const pieces = cased(style, joins ? text.replace(/\n(?!$)/g, " ") : text).split("\n");
  const lines = pieces.map((piece, index) => ({
    text: adjusted(style, piece),
    isEnded: index < pieces.length - 1,
  }));
  return pieces.at(-1) === "" ? lines.slice(0, -1) : lines;
}

function adjusted({ compress, leftadjust }: Style, line: string): string {
  const compressed = compress ? line.replace(/[ \t-\r]+/g, " ") : line;
  return compress || leftadjust ? compressed.replace(/^[ \t]+/, "") : compressed;
}

function trimmed({ rtrim }: Style, line: string): string {
  return rtrim ? line.replace(/(?<![ \t-\r])[ \t-\r]+$/, "") : line;
}

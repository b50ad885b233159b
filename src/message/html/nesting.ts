/**
 * Mail leaves tags open by the thousand. The parser's time for each tag grows with the number that
 * are open, and the renderer recurses, so we close some before either sees the page.
 */

export const DEEPEST = 300;

const COMMENT = /<!--.*?(?:-->|$)/;
const RAW_TEXT = /<(script|style|title|textarea|xmp)[\s>].*?(?:<\/\1|$)/;
const TAG = /<(\/?)([a-z][^\s/>]*)(?:[^>=]+|=\s*"[^"]*"|=\s*'[^']*'|=){0,1000}>?/;
const TOKENS = new RegExp([COMMENT, RAW_TEXT, TAG].map(({ source }) => source).join("|"), "gis");

const EMPTY = /^(?:area|base|basefont|br|col|embed|frame|hr|img|input|link|meta|param|source|wbr)$/;

/** The elements that need no closing tag, and the tags that end them. */
const ENDED_BY = new Map([
  ["p", /^(?:p|h\d|div|[uod]l|table|blockquote|pre|hr|form|address|section|article)$/],
  ["li", /^li$/],
  ["dd", /^d[dt]$/],
  ["dt", /^d[dt]$/],
  ["tr", /^tr$/],
  ["td", /^t[rd]$/],
  ["th", /^t[rdh]$/],
  ["option", /^option$/],
]);

/** The same page, with the inner half of its open elements closed wherever they reach DEEPEST. */
export function shallow(html: string): string {
  const open: string[] = [];
  let [done, copied] = ["", 0];
  for (const { 2: slash, 3: tag, index } of html.matchAll(TOKENS)) {
    const name = tag?.toLowerCase();
    if (name === undefined) continue;
    if (slash) {
      const place = open.lastIndexOf(name);
      if (place >= 0) open.length = place;
      continue;
    }
    while (ENDED_BY.get(open.at(-1) ?? "")?.test(name)) open.pop();
    if (open.length >= DEEPEST) {
      const inner = open.splice(DEEPEST / 2).reverse();
      done += html.slice(copied, index) + inner.map((each) => `</${each}>`).join("");
      copied = index;
    }
    if (!EMPTY.test(name)) open.push(name);
  }
  return done + html.slice(copied);
}

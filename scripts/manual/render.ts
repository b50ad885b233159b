/** The manual's Markdown as plain text, for `mmh help`, and as roff, for `man`. */
import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";

const WIDTH = 79;

/** How one kind of output writes each piece of a page. */
interface Style {
  text(text: string): string;
  literal(text: string): string;
  emphasis(text: string): string;
  heading(text: string, depth: number): string;
  paragraph(text: string): string;
  example(text: string): string;
  item(text: string, marker: string): string;
  definition(term: string, texts: string[]): string;
}

export function renderText(markdown: string): string {
  return `${render(markdown, PLAIN).join("\n\n")}\n`;
}

/** The page's own title gives way to a NAME section, which `whatis` reads. */
export function renderRoff(markdown: string, name: string, summary: string): string {
  const body = render(markdown.replace(/^# .*/, "## Description"), ROFF);
  const head = [".nh", ".ad l", ".SH NAME", `${name} \\- ${ROFF.text(summary)}`];
  return `${[...head, ...body].join("\n")}\n`;
}

function render(markdown: string, style: Style): string[] {
  const inline = (tokens: Token[]): string =>
    (tokens as MarkedToken[]).map((token) => renderInline(token, style, inline)).join("");

  const block = (token: MarkedToken): string[] => {
    switch (token.type) {
      case "heading":
        return [style.heading(inline(token.tokens), token.depth)];
      case "paragraph":
        return [style.paragraph(inline(token.tokens))];
      case "code":
        return [style.example(token.text.replaceAll("[..]", "...").replace(/^! /gm, ""))];
      case "list":
        return token.items.map(({ text, tokens }, index) => {
          const [term, ...meaning] = inline(tokens).split(": ");
          if (term && /^`[^`:]+`: /.test(text)) return style.definition(term, [meaning.join(": ")]);
          return style.item(inline(tokens), token.ordered ? `${index + 1}.` : "-");
        });
      case "table":
        return token.rows.map((row) => renderRow(token, row, style, inline));
      case "blockquote":
        return (token.tokens as MarkedToken[]).flatMap(block);
      default:
        return [];
    }
  };
  return (new Lexer().lex(markdown) as MarkedToken[]).flatMap(block);
}

function renderInline(
  token: MarkedToken,
  style: Style,
  inline: (tokens: Token[]) => string,
): string {
  if (token.type === "codespan") return style.literal(token.text);
  if (token.type === "strong" || token.type === "em") return style.emphasis(inline(token.tokens));
  if ("tokens" in token && token.tokens) return inline(token.tokens);
  return style.text("text" in token ? token.text.replace(/\s+/g, " ") : " ");
}

/** A wide table does not fit a terminal, so each row becomes a term with its cells below it. */
function renderRow(
  { header }: Tokens.Table,
  row: Tokens.TableCell[],
  style: Style,
  inline: (tokens: Token[]) => string,
): string {
  const [term = "", ...cells] = row.map(({ tokens }) => inline(tokens));
  const label = (index: number): string =>
    cells.length > 1 ? `${inline(header[index + 1]?.tokens ?? [])}: ` : "";
  return style.definition(
    term,
    cells.flatMap((cell, index) => (cell ? label(index) + cell : [])),
  );
}

function wrap(text: string, first: string, rest = " ".repeat(first.length)): string {
  const lines =
    text.match(new RegExp(`\\S.{0,${WIDTH - first.length - 1}}(?= |$)|\\S+`, "g")) ?? [];
  return lines.map((line, index) => (index === 0 ? first : rest) + line).join("\n");
}

const PLAIN: Style = {
  text: (text) => text,
  literal: (text) => text,
  emphasis: (text) => text,
  heading: (text, depth) => `${text}\n${(depth === 1 ? "=" : "-").repeat(text.length)}`,
  paragraph: (text) => wrap(text, ""),
  example: (text) => text.replace(/^(?=.)/gm, "    "),
  item: (text, marker) => wrap(text, `  ${marker} `),
  definition: (term, texts) =>
    [wrap(term, "  "), ...texts.map((text) => wrap(text, "      "))].join("\n"),
};

const ROFF_CHARACTERS: Record<string, string> = {
  "\\": "\\e",
  "-": "\\-",
  "'": "\\(aq",
  "`": "\\(ga",
  '"': "\\(dq",
  "~": "\\(ti",
  "^": "\\(ha",
};

function escapeRoff(text: string): string {
  return text.replace(/[-\\'`"~^]|[^\0-~]/gu, (character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    return ROFF_CHARACTERS[character] ?? `\\[u${code}]`;
  });
}

/** `\&` keeps a line that starts with a dot from being taken for a request. */
const ROFF: Style = {
  text: escapeRoff,
  literal: (text) => `\\fB${escapeRoff(text)}\\fR`,
  emphasis: (text) => `\\fI${text}\\fR`,
  heading: (text, depth) =>
    depth <= 2
      ? `.SH "${text.replace(/^[\w ]+$/, (words) => words.toUpperCase())}"`
      : `.SS "${text}"`,
  paragraph: (text) => `.PP\n\\&${text}`,
  example: (text) => `.PP\n.RS 4\n.nf\n${escapeRoff(text).replace(/^/gm, "\\&")}\n.fi\n.RE`,
  item: (text, marker) => `.IP "${marker === "-" ? "\\(bu" : marker}" 3\n\\&${text}`,
  definition: (term, texts) => `.TP\n\\&${term}\n\\&${texts.join("\n.br\n\\&")}`,
};

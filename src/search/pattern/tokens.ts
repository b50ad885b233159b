/** The three ways to write a pattern, each read into the same tokens. */

/** nmh's own; POSIX basic with GNU's additions, as in mmh; and extended, for `-regex`. */
export type Syntax = "plain" | "basic" | "extended";

export type Assertion = "^" | "$" | "\\b" | "\\B" | "\\b(?=\\w)" | "\\b(?!\\w)";

/** Each `source` is how JavaScript writes the token. That of a set goes between brackets. */
export type Token =
  | { kind: "set"; source: string; isNegated?: boolean; literal?: string }
  | { kind: "assertion"; source: Assertion }
  | { kind: "repeat"; source: string; least: number; most: number }
  | { kind: "open" | "close" | "or" | "reference"; source: string };

type Rule = [spelling: RegExp, read: (match: RegExpExecArray) => Token];

const WORD = "\\p{L}\\p{N}_";
const SHORTHANDS: Record<string, string> = { w: WORD, d: "\\d", s: "\\s" };

const NAMED_SETS = new Map(
  Object.entries({
    alpha: "\\p{L}",
    digit: "\\d",
    alnum: "\\p{L}\\p{N}",
    xdigit: "\\da-fA-F",
    upper: "\\p{Lu}",
    lower: "\\p{Ll}",
    space: "\\s",
    blank: " \\t",
    punct: "\\p{P}\\p{S}",
    cntrl: "\\p{Cc}",
    print: "\\P{Cc}",
    graph: "\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}",
  }),
);

/** An escape that JavaScript reads as one character, or as a set of them. */
const ESCAPE = String.raw`\\(?:[tnrfvdsDSW]|x\p{AHex}{2}|u\p{AHex}{4}|[upP]\{[^}]*\})`;

const NAMED = String.raw`\[:\w+:\]`;
const CHARACTER = String.raw`(${ESCAPE}|\\?.)`;
const EXTENDED_MEMBER = new RegExp(String.raw`${NAMED}|\\w|${CHARACTER}(?:-${CHARACTER})?`, "gsu");

const COMMON: Rule[] = [
  [/\./y, () => ({ kind: "set", source: "", isNegated: true })],
  [/([^\\[])|\\(.)/suy, ([, bare, quoted]) => literal(bare ?? quoted ?? "")],
];

const GNU: Rule[] = [
  [/\\([bB])/y, ([, letter]) => assertion(letter === "b" ? "\\b" : "\\B")],
  [/\\([<>])/y, ([, side]) => assertion(side === "<" ? "\\b(?=\\w)" : "\\b(?!\\w)")],
  [/\\[1-9]/y, ([source]) => ({ kind: "reference", source })],
  [/\\([wsWS])/y, ([, letter = ""]) => shorthand(letter)],
];

const RULES: Record<Syntax, Rule[]> = {
  plain: [
    [/^\^/y, () => assertion("^")],
    [/\$$/y, () => assertion("$")],
    [/(?<!^\^?)\*+/y, () => repeat("*")],
    [brackets(String.raw`[^\]]`), (match) => bracketed(match, /(.)(?:-(.))?/gsu)],
    ...COMMON,
  ],
  basic: [
    [/(?<=^|\\[(|])\^/y, () => assertion("^")],
    [/\$(?=$|\\[)|])/y, () => assertion("$")],
    [/(?<!(?:^|\\[(|])\^?)(?:(\*)+|\\([+?]))/y, ([, star, sign]) => repeat(star ?? sign ?? "")],
    [/\\\{(\d+|\d*,\d*)\\\}/y, ([, counts = ""]) => counted(counts)],
    [/\\([()|])/y, ([, sign = ""]) => grouping(sign)],
    [
      brackets(String.raw`${NAMED}|(?!${NAMED})[^\]]`),
      (match) => bracketed(match, /\[:\w+:\]|(.)(?:-(.))?/gsu),
    ],
    ...GNU,
    ...COMMON,
  ],
  extended: [
    [/[$^]/y, ([sign]) => assertion(sign === "^" ? "^" : "$")],
    [/([*+?])\??/y, ([, sign = ""]) => repeat(sign)],
    [/\{(\d+|\d*,\d*)\}\??/y, ([, counts = ""]) => counted(counts)],
    [/\(\?(?:[:=!]|<[=!]|<\w+>)/y, ([source]) => ({ kind: "open", source })],
    [/[()|]/y, ([sign]) => grouping(sign)],
    [
      brackets(String.raw`${NAMED}|\\.|(?!${NAMED})[^\]\\]`),
      (match) => bracketed(match, EXTENDED_MEMBER),
    ],
    ...GNU,
    [/\\([dD])/y, ([, letter = ""]) => shorthand(letter)],
    [new RegExp(ESCAPE, "uy"), ([source]) => ({ kind: "set", source })],
    ...COMMON,
  ],
};

export function tokenize(pattern: string, syntax: Syntax): Token[] {
  const tokens: Token[] = [];
  for (let position = 0; position < pattern.length;) {
    const [token, length] = tokenAt(pattern, position, RULES[syntax]);
    tokens.push(token);
    position += length;
  }
  return tokens;
}

export function sourceOf(token: Token): string {
  return token.kind === "set" ? `[${token.isNegated ? "^" : ""}${token.source}]` : token.source;
}

function tokenAt(pattern: string, position: number, rules: Rule[]): [Token, length: number] {
  for (const [spelling, read] of rules) {
    spelling.lastIndex = position;
    const match = spelling.exec(pattern);
    if (match) return [read(match), match[0].length];
  }
  return malformed();
}

function literal(character: string): Token {
  return { kind: "set", source: escaped(character), literal: character };
}

function escaped(character: string): string {
  return `\\u{${(character.codePointAt(0) ?? 0).toString(16)}}`;
}

function assertion(source: Assertion): Token {
  return { kind: "assertion", source };
}

function grouping(source: string): Token {
  return { kind: source === "(" ? "open" : source === ")" ? "close" : "or", source };
}

function repeat(source: string): Token {
  const [least, most] = [source === "+" ? 1 : 0, source === "?" ? 1 : Infinity];
  return { kind: "repeat", source, least, most };
}

function counted(counts: string): Token {
  const [from = "", to = from] = counts.split(",");
  const [least, most] = [Number(from), to === "" ? Infinity : Number(to)];
  return least > most ? malformed() : { kind: "repeat", source: `{${least},${to}}`, least, most };
}

function shorthand(letter: string): Token {
  const lower = letter.toLowerCase();
  return { kind: "set", source: SHORTHANDS[lower] ?? "", isNegated: letter !== lower };
}

/** Finds a set in brackets, of which the first `item` may be a closing bracket. */
function brackets(item: string): RegExp {
  return new RegExp(String.raw`\[(\^|(?!\^))((?:\]|${item})(?:${item})*)\]`, "sy");
}

/** `member` finds a named set, or else one character and perhaps the end of its range. */
function bracketed([, caret, body = ""]: RegExpExecArray, member: RegExp): Token {
  const one = (text: string): string =>
    /^\\[a-z]/i.test(text) ? text : escaped(text.replace(/^\\(?=.)/s, ""));
  const members = Array.from(body.matchAll(member), ([whole, low, high]) => {
    if (whole === "\\w") return WORD;
    if (low === undefined)
      return NAMED_SETS.get(whole.slice("[:".length, -":]".length)) ?? malformed();
    return high === undefined ? one(low) : `${one(low)}-${one(high)}`;
  });
  return { kind: "set", source: members.join(""), isNegated: caret === "^" };
}

/** Throws what RegExp throws, so that a caller has one kind of error to expect. */
export function malformed(): never {
  throw new SyntaxError("malformed pattern");
}

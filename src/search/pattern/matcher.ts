import { NOT_ASCII } from "../words.ts";
import { Automaton } from "./automaton.ts";
import { escapedFinder } from "./escaped.ts";
import { sourceOf, type Syntax, type Token, tokenize } from "./tokens.ts";
import { parseTree, requiredWords } from "./tree.ts";

/** A longer line is searched in pieces, which overlap. */
const LONGEST_LINE = 16 * 1024 * 1024;
const OVERLAP = 64 * 1024;
/** Looking for more of a word than this would save nothing. */
const LONGEST_WORD = 32;
/** With it, ISO 2022 shifts to other characters. */
const ESCAPE = "\x1b";
const MAY_COMPOSE = /[^\0-\u02ff]/;

export interface Pattern {
  text: string;
  syntax: Syntax;
  /** Whether upper case matches lower case. Lower case always matches both. */
  ignoresCase: boolean;
}

export interface Matcher {
  /**
   * A quick test on stored text, one character a byte. If it says no, there is no match once the
   * text is unfolded, and read in any charset that extends ASCII.
   */
  mayMatch: (bytes: string) => boolean;
  /** The same, and also once HTML is undone, and quoted-printable if it `isQuoted`. */
  mayMatchEscaped: (bytes: string, isQuoted: boolean) => boolean;
  /** Whether any line of `text` has a match. A line feed at its end starts an empty line. */
  matches: (text: string) => boolean;
  /** Whether it is to be shown encoded words as well as what they mean. */
  seesEncoding: boolean;
}

export const UNFILTERED = { mayMatch: () => true, mayMatchEscaped: () => true };

type Tests = Omit<Matcher, "seesEncoding">;

/** Throws a SyntaxError if the pattern is malformed. */
export function compilePattern(pattern: Pattern): Matcher {
  const { matches, ...filters } = testsFor(pattern);
  // An accent may be a character of its own, as in names from a Mac. In a pattern it is not.
  const matchesComposed = (text: string): boolean => {
    const composed = MAY_COMPOSE.test(text) ? text.normalize() : text;
    return composed !== text && matches(composed);
  };
  return {
    ...filters,
    matches: (text) => matches(text) || matchesComposed(text),
    seesEncoding: /=\\?\?/.test(pattern.text),
  };
}

function testsFor({ text, syntax, ignoresCase }: Pattern): Tests {
  const tokens = tokenize(text, syntax);
  const tree = parseTree(tokens);
  if (tokens.some(needsBacktracking)) return backtrackingMatcher(tokens, ignoresCase);

  const automaton = new Automaton(tree, ignoresCase);
  const words = requiredWords(tree);
  if (!words) {
    return { ...UNFILTERED, matches: (text) => automaton.matches(text, 0, text.length) };
  }

  // RegExp is many times faster at finding a plain word, so it chooses the lines to look at.
  const finder = new RegExp(words.map(wordSource).join("|"), "gi");
  const findFrom = (text: string, position: number): boolean => {
    finder.lastIndex = position;
    return finder.test(text);
  };
  const areAscii = !NOT_ASCII.test(words.join(""));
  return {
    mayMatch: (bytes) =>
      findFrom(bytes, 0) || (!areAscii && (NOT_ASCII.test(bytes) || bytes.includes(ESCAPE))),
    mayMatchEscaped: escapedFinder(words),
    matches(text) {
      for (let end = 0; findFrom(text, end);) {
        const start = text.lastIndexOf("\n", finder.lastIndex - 1) + 1;
        end = text.indexOf("\n", finder.lastIndex);
        if (end < 0) end = text.length;
        if (automaton.matches(text, start, end)) return true;
      }
      return false;
    },
  };
}

/** Whether `matches` holds for any run of whole lines, in a text that arrives a piece at a time. */
export function someLines(pieces: Iterable<string>, matches: (lines: string) => boolean): boolean {
  let held = "";
  for (const piece of pieces) {
    const cut = piece.lastIndexOf("\n");
    if (cut >= 0 && matches(held + piece.slice(0, cut))) return true;
    held = cut < 0 ? held + piece : piece.slice(cut + 1);
    if (held.length > LONGEST_LINE) {
      if (matches(held)) return true;
      held = held.slice(-OVERLAP);
    }
  }
  return held !== "" && matches(held);
}

function wordSource(word: string): string {
  return word.slice(0, LONGEST_WORD).replace(/[\\^$.*+?()[\]{|}]/g, "\\$&");
}

/** A back-reference or a look-around, which no automaton of ours can match. */
export function needsBacktracking({ kind, source }: Token): boolean {
  return kind === "reference" || (kind === "open" && /[=!]$/.test(source));
}

/** Here one upper-case letter makes the case of all the letters count. */
function backtrackingMatcher(tokens: Token[], ignoresCase: boolean): Tests {
  const hasUpperCase = tokens.some(
    (token) => token.kind === "set" && /\p{Lu}/u.test(token.literal ?? ""),
  );
  const flags = ignoresCase || !hasUpperCase ? "iu" : "u";
  const expression = new RegExp(tokens.map(sourceOf).join(""), flags);
  return {
    ...UNFILTERED,
    matches: (text) => text.split("\n").some((line) => expression.test(line.replace(/\r$/, ""))),
  };
}

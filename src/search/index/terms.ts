/**
 * The words that the index keeps for a text, and the fragments that it looks up for a piece of one.
 * Whenever a piece is in a text, in any case, each of its fragments is in one of the text's words.
 */
import { BEYOND_ASCII, fold, type Token, tokensOf } from "../words.ts";
import type { Fragment } from "./segment.ts";

/** Gives them in lower case, with ASCII other than letters and digits between them. */
export function termsOf(text: string): string {
  if (Buffer.byteLength(text) === text.length) return text.toLowerCase().replaceAll("\r", "");
  return plainOf(text).replace(BEYOND_ASCII, (run) => {
    const tokens = tokensOf(run);
    // A word goes on from the ASCII letters on either side.
    const [first, last] = [tokens[0], tokens.at(-1)];
    const before = first?.kind === "word" && first.start === 0 ? "" : " ";
    const after = last?.kind === "word" && last.end === run.length ? "" : " ";
    return before + tokens.map(termAt).join(" ") + after;
  });
}

/** A piece that `isWhole` starts and ends where words do. */
export function fragmentsOf(piece: string, isWhole: boolean): Omit<Fragment, "section">[] {
  const plain = plainOf(piece);
  return tokensOf(plain).map((token, index, tokens) => ({
    text: termAt(token, index, tokens),
    startsWord: token.kind === "word" && (isWhole || token.start > 0),
    endsWord: token.kind === "word" && (isWhole || token.end < plain.length),
  }));
}

/** Marks may stand in either order, and a pattern passes over a CR. */
function plainOf(text: string): string {
  return fold(text)
    .replaceAll("\r", "")
    .replace(BEYOND_ASCII, (run) => run.replace(/\p{M}/gu, ""));
}

/** Where there are no spaces, each character is kept together with the next. */
function termAt({ text, kind }: Token, index: number, tokens: readonly Token[]): string {
  const next = tokens[index + 1];
  return kind === "character" && next?.kind === "character" ? text + next.text : text;
}

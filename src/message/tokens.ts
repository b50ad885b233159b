/** The words of a structured header field (RFC 5322, 3.2). */
import { fail } from "../system/errors.ts";

/** Each takes a hundred times the memory of its text. */
const MOST_TOKENS = 500_000;

export interface Token {
  kind: "atom" | "quoted" | "comment" | "literal" | "special" | "unclosed";
  /** As written, with its quotes or brackets. */
  text: string;
  start: number;
}

const CLOSERS: Record<string, [closer: string, kind: Token["kind"]] | undefined> = {
  '"': ['"', "quoted"],
  "(": [")", "comment"],
  "[": ["]", "literal"],
};

/** Splits `text` at white space and at each of `specials`. */
export function tokenize(text: string, specials: string): Token[] {
  const tokens: Token[] = [];
  const endsAtom = (character: string): boolean =>
    character <= " " || character === '"' || character === "(" || specials.includes(character);

  for (let start = 0, end; start < text.length; start = end) {
    const first = text.charAt(start);
    const enclosure = first === "[" && !specials.includes("[") ? undefined : CLOSERS[first];
    let kind: Token["kind"] = "special";
    end = start + 1;
    if (first <= " ") continue;
    if (enclosure) {
      const closed = closingAt(text, start, enclosure[0]);
      [kind, end] = closed < 0 ? ["unclosed", text.length] : [enclosure[1], closed + 1];
    } else if (!endsAtom(first)) {
      kind = "atom";
      while (end < text.length && !endsAtom(text.charAt(end))) end++;
    }
    if (tokens.push({ kind, text: text.slice(start, end), start }) > MOST_TOKENS) {
      fail(`a field has more words than the limit of ${MOST_TOKENS}`);
    }
  }
  return tokens;
}

function closingAt(text: string, start: number, closer: string): number {
  let depth = 1;
  for (let index = start + 1; index < text.length; index++) {
    const character = text[index];
    if (character === "\\") index++;
    else if (character === closer && --depth === 0) return index;
    else if (character === "(" && closer === ")") depth++;
  }
  return -1;
}

/** Takes out double quotes, and the backslashes that escape a character. */
export function unquote(text: string): string {
  return text.replace(/\\(.)|"/gs, "$1");
}

/** Each `<id>` that is not within a comment or quotes. If that leaves none, those are looked in too. */
export function messageIds(text: string): string[] {
  const all = text.match(/<[^<>]+>/g) ?? [];
  if (all.length < 2 || !/["(]/.test(text)) return all;
  const ids: string[] = [];
  let [depth, isQuoted] = [0, false];
  for (const [piece] of text.matchAll(/<[^<>]+>|\\.|["()]/g)) {
    if (piece === '"') isQuoted = depth === 0 && !isQuoted;
    else if (isQuoted) continue;
    else if (piece === "(") depth++;
    else if (piece === ")") depth = Math.max(0, depth - 1);
    else if (depth === 0 && piece.startsWith("<")) ids.push(piece);
  }
  return ids.length > 0 ? ids : all;
}

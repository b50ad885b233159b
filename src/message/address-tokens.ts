/** The tokens of an address list, read one at a time. */
import { type Token, tokenize } from "./tokens.ts";

const SPECIALS = "<>@,;:.\\[])";
/** What follows the last token. No other has empty text. */
export const END: Token = { kind: "special", text: "", start: Infinity };

export class AddressTokens {
  /** The comments that have been passed since the item began. */
  comments = "";
  /** The offset of the item being read. */
  start = 0;
  /** The offset that follows the last token taken. */
  end = 0;
  private index = 0;
  private readonly tokens: Token[];
  private readonly lastBracket: number;

  constructor(private readonly text: string) {
    this.tokens = tokenize(text, SPECIALS);
    this.lastBracket = text.lastIndexOf("<");
  }

  beginItem(): void {
    this.start = this.end;
    this.comments = "";
  }

  /** The item so far, as it was written. */
  get written(): string {
    return this.text.slice(this.start, this.end).trim();
  }

  get isBeforeSpace(): boolean {
    return /\s/.test(this.text.charAt(this.end));
  }

  /** The next token that is not a comment. */
  peek(): Token {
    while (this.tokens[this.index]?.kind === "comment") {
      const { text } = this.take();
      this.comments = this.comments === "" ? text : `${this.comments} ${text}`;
    }
    return this.tokens[this.index] ?? END;
  }

  /** The words and dots that come next, and the token after them. None is taken. */
  peekPhrase(): { words: Token[]; next: Token } {
    const words: Token[] = [];
    for (let index = this.index; ; index++) {
      const next = this.tokens[index] ?? END;
      if (isWord(next) || next.text === ".") words.push(next);
      else if (next.kind !== "comment") return { words, next };
    }
  }

  take(): Token {
    const token = this.tokens[this.index++] ?? END;
    this.end = token.start + token.text.length;
    return token;
  }

  accept(text: string): boolean {
    const isThere = this.peek().text === text;
    if (isThere) this.take();
    return isThere;
  }

  /** Takes pieces with dots between them. Gives undefined if a piece is missing. */
  takeDotted(isPiece: (token: Token) => boolean): string | undefined {
    for (let result = ""; isPiece(this.peek()); result += ".") {
      result += this.take().text;
      if (!this.accept(".")) return result;
    }
    return undefined;
  }

  /** RFC 733 wrote `ada at example.org`, as list archives still do. In a name it is only a word. */
  isAt({ text, start }: Token): boolean {
    return text === "@" || (start > this.lastBracket && text.toLowerCase() === "at");
  }
}

export function isWord({ kind }: Token): boolean {
  return kind === "atom" || kind === "quoted";
}

export function isDomainWord({ kind }: Token): boolean {
  return kind === "atom" || kind === "literal";
}

/** MH puts a space after each dot in a name. That would spoil `Example.org` and encoded words. */
export function phrase(words: readonly Token[]): string {
  const keepsSpacing = words[1]?.text === "." || words.some(({ text }) => text.includes("=?"));
  let result = "";
  let end = 0;
  for (const { text, start } of words) {
    const isApart = keepsSpacing ? start > end : text !== ".";
    result += result !== "" && isApart ? ` ${text}` : text;
    end = start + text.length;
  }
  return result;
}

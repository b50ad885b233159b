/** The grammar of address lists (RFC 5322, 3.4 and 4.4). Its complaints are worded as nmh's. */
import { type Token, tokenize } from "./tokens.ts";

/** One item of an address list. A part that it lacks is empty. */
export interface Address {
  /** The item as it was written, without its group's name. */
  text: string;
  /** The display name, with its quotes and encoded words. */
  person: string;
  /** The comments, with their parentheses. */
  note: string;
  /** The local part. It is empty in the one item that stands for a group with no members. */
  mailbox: string;
  host: string;
  /** An obsolete source route, such as `@relay:`. */
  route: string;
  type: "local" | "network" | "uucp";
  /** The name of the group that it is in. */
  group: string | undefined;
  /** Why it is not an address. Then only `text` and `group` are of use. */
  error: string | undefined;
}

const SPECIALS = "<>@,;:.\\[])";
const END: Token = { kind: "special", text: "", start: Infinity };

export function blankAddress(text = "", group?: string): Address {
  const type = "local";
  return {
    text,
    person: "",
    note: "",
    mailbox: "",
    host: "",
    route: "",
    type,
    group,
    error: undefined,
  };
}

/** Each rule fills in `address` and gives nothing, or else gives its complaint. */
export class AddressParser {
  private readonly tokens: Token[];
  private readonly lastBracket: number;
  private index = 0;
  /** The offset that follows the last token taken. */
  private end = 0;
  /** The offset of the item being read. */
  private start = 0;
  private group: string | undefined;
  private address = blankAddress();

  constructor(private readonly text: string) {
    this.tokens = tokenize(text, SPECIALS);
    this.lastBracket = text.lastIndexOf("<");
  }

  list(): Address[] {
    const addresses: Address[] = [];
    for (;;) {
      this.start = this.end;
      this.address = blankAddress("", this.group);
      if (this.peek() === END) return addresses;
      if (this.accept(",") || this.acceptGroupEnd()) continue;

      const error = this.item();
      if (error !== undefined) {
        this.skipItem();
        // MH leaves out a semicolon that ends the whole list.
        const text = this.peek() === END ? this.written().replace(/;$/, "") : this.written();
        this.address = { ...blankAddress(text, this.group), error };
      }
      addresses.push(this.address);
    }
  }

  private item(): string | undefined {
    const first = this.peek();
    if (first.text === ";") return "extraneous semi-colon";
    if (first.text === "<") return this.bracketed();
    if (first.text === "@") return this.routed() ?? this.itemEnd();
    if (!isWord(first)) return `illegal address construct (${first.text})`;

    const { words, next } = this.lookPastPhrase();
    const isName = next.text === "<" || next.text === ":";
    const isPhrase = isWord(words[1] ?? END) && !this.isAt(words[1] ?? END);
    if (!isName && !isPhrase) {
      const isStray = words.length === 1 && !["@", ",", ";", ""].includes(next.text);
      return isStray ? `missing mailbox (${next.text})` : (this.spec() ?? this.itemEnd());
    }

    while (this.peek() !== next) this.take();
    const name = phrase(words);
    if (!isName) return `no mailbox in address, only a phrase (${name}${next.text})`;
    if (next.text === ":") return this.groupStart(name);
    this.address.person = name;
    return this.bracketed();
  }

  private lookPastPhrase(): { words: Token[]; next: Token } {
    const words: Token[] = [];
    for (let index = this.index; ; index++) {
      const next = this.tokens[index] ?? END;
      if (isWord(next) || next.text === ".") words.push(next);
      else if (next.kind !== "comment") return { words, next };
    }
  }

  private groupStart(name: string): string | undefined {
    if (this.group !== undefined) return `nested groups not allowed (${name})`;
    this.take();
    this.group = this.address.group = name;
    const afterColon = this.end;
    while (this.accept(","));
    if (this.peek() !== END && this.peek().text !== ";") {
      this.start = afterColon;
      return this.item();
    }
    const hasSpace = /\s/.test(this.text.charAt(this.end));
    this.address.text = this.written() + (hasSpace ? " " : "");
    return undefined;
  }

  private bracketed(): string | undefined {
    this.take();
    const error = this.routed();
    if (error !== undefined) return error;
    if (!this.accept(">")) return `missing right-bracket (${this.peek().text})`;
    this.address.text = this.written();
    // A comment that follows is this address's note.
    this.peek();
    return undefined;
  }

  private itemEnd(): string | undefined {
    const { text } = this.peek();
    if (text === ";" && this.group === undefined) return "extraneous semi-colon";
    if (text !== ";" && text !== "," && text !== "") return `junk after local@domain (${text})`;
    this.address.text = this.written();
    return undefined;
  }

  private routed(): string | undefined {
    if (this.peek().text !== "@") return this.spec();
    let route = "";
    while (this.accept("@")) {
      const relay = this.dotted(isDomainWord);
      if (relay === undefined) return this.noDomain();
      route += `@${relay}`;
      while (this.accept(",")) route += ",";
    }
    if (!this.accept(":")) return `no colon found to terminate route (${this.peek().text})`;
    this.address.route = `${route}:`;
    return this.spec();
  }

  private spec(): string | undefined {
    const { address } = this;
    const mailbox = this.dotted(isWord);
    if (mailbox === undefined) return `no mailbox in local-part (${this.peek().text})`;
    address.mailbox = mailbox;

    const isQuoted = mailbox.includes('"');
    while (this.isAt(this.peek())) {
      // A second host makes the first part of the mailbox, which only plain words can be.
      if (address.host !== "" && (isQuoted || address.host.includes("["))) break;
      this.take();
      const host = this.dotted(isDomainWord);
      if (host === undefined) return this.noDomain();
      if (address.host !== "") address.mailbox += `%${address.host}`;
      address.host = host;
      address.type = "network";
    }
    if (address.type === "network") return undefined;

    const { text } = this.peek();
    if (![",", ";", ">", ""].includes(text)) return `no at-sign after local-part (${text})`;
    const bang = mailbox.startsWith('"') ? -1 : mailbox.indexOf("!");
    if (bang > 0 && bang < mailbox.length - 1) {
      address.host = mailbox.slice(0, bang);
      address.mailbox = mailbox.slice(bang + 1);
      address.type = "uucp";
    }
    return undefined;
  }

  private noDomain(): string {
    return `no sub-domain in domain-part of address (${this.peek().text})`;
  }

  /** RFC 733 wrote `ada at example.org`, as list archives still do. In a name it is only a word. */
  private isAt({ text, start }: Token): boolean {
    return text === "@" || (start > this.lastBracket && text.toLowerCase() === "at");
  }

  private dotted(isPiece: (token: Token) => boolean): string | undefined {
    for (let result = ""; isPiece(this.peek()); result += ".") {
      result += this.take().text;
      if (!this.accept(".")) return result;
    }
    return undefined;
  }

  private skipItem(): void {
    const isEnd = ({ text }: Token): boolean =>
      text === "" || text === "," || (text === ";" && this.group !== undefined);
    while (!isEnd(this.peek())) this.take();
  }

  private acceptGroupEnd(): boolean {
    if (this.group === undefined || !this.accept(";")) return false;
    this.group = undefined;
    return true;
  }

  private written(): string {
    return this.text.slice(this.start, this.end).trim();
  }

  private accept(text: string): boolean {
    const isThere = this.peek().text === text;
    if (isThere) this.take();
    return isThere;
  }

  /** The next token that is not a comment. Comments on the way go into the note. */
  private peek(): Token {
    while (this.tokens[this.index]?.kind === "comment") {
      this.address.note += `${this.address.note && " "}${this.take().text}`;
    }
    return this.tokens[this.index] ?? END;
  }

  private take(): Token {
    const token = this.tokens[this.index++] ?? END;
    this.end = token.start + token.text.length;
    return token;
  }
}

function isWord({ kind }: Token): boolean {
  return kind === "atom" || kind === "quoted";
}

function isDomainWord({ kind }: Token): boolean {
  return kind === "atom" || kind === "literal";
}

/** MH puts a space after each dot in a name. That would spoil `Example.org` and encoded words. */
function phrase(words: readonly Token[]): string {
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

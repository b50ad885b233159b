/** The grammar of address lists (RFC 5322, 3.4 and 4.4). Its complaints are worded as nmh's. */
import { AddressTokens, END, isDomainWord, isWord, phrase } from "./address-tokens.ts";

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

export function blankAddress(text = "", group?: string): Address {
  return {
    text,
    person: "",
    note: "",
    mailbox: "",
    host: "",
    route: "",
    type: "local",
    group,
    error: undefined,
  };
}

/** A rule fills in the address and gives nothing, or else gives its complaint. */
type Complaint = string | undefined;

const NO_DOMAIN = "no sub-domain in domain-part of address";

export class AddressParser {
  private readonly tokens: AddressTokens;
  private group: string | undefined;
  private address = blankAddress();

  constructor(text: string) {
    this.tokens = new AddressTokens(text);
  }

  list(): Address[] {
    const { tokens } = this;
    const addresses: Address[] = [];
    for (;;) {
      tokens.beginItem();
      if (tokens.peek() === END) return addresses;
      if (tokens.accept(",") || this.acceptGroupEnd()) continue;
      this.address = blankAddress("", this.group);
      const error = this.item();
      this.address.note = tokens.comments;
      addresses.push(error === undefined ? this.address : this.skipItem(error));
    }
  }

  private item(): Complaint {
    const { tokens } = this;
    const first = tokens.peek();
    if (first.text === ";") return "extraneous semi-colon";
    if (first.text === "<") return this.bracketed();
    if (first.text === "@") return this.routed() ?? this.itemEnd();
    if (!isWord(first)) return `illegal address construct (${first.text})`;

    const { words, next } = tokens.peekPhrase();
    const second = words[1] ?? END;
    const isName = next.text === "<" || next.text === ":";
    const isPhrase = isWord(second) && !tokens.isAt(second);
    if (!isName && !isPhrase) {
      const isStray = second === END && !["@", ",", ";", ""].includes(next.text);
      return isStray ? `missing mailbox (${next.text})` : (this.spec() ?? this.itemEnd());
    }

    while (tokens.peek() !== next) tokens.take();
    const name = phrase(words);
    if (!isName) return `no mailbox in address, only a phrase (${name}${next.text})`;
    if (next.text === ":") return this.groupStart(name);
    this.address.person = name;
    return this.bracketed();
  }

  private groupStart(name: string): Complaint {
    const { tokens } = this;
    if (this.group !== undefined) return `nested groups not allowed (${name})`;
    tokens.take();
    this.group = this.address.group = name;
    const afterColon = tokens.end;
    while (tokens.peek().text === ",") tokens.take();
    if (tokens.peek() !== END && tokens.peek().text !== ";") {
      tokens.start = afterColon;
      return this.item();
    }
    this.address.text = tokens.written + (tokens.isBeforeSpace ? " " : "");
    return undefined;
  }

  private bracketed(): Complaint {
    this.tokens.take();
    const error = this.routed();
    if (error !== undefined) return error;
    if (!this.tokens.accept(">")) return this.before("missing right-bracket");
    this.address.text = this.tokens.written;
    // A comment that follows is this address's note.
    this.tokens.peek();
    return undefined;
  }

  private itemEnd(): Complaint {
    const { text } = this.tokens.peek();
    if (text === ";" && this.group === undefined) return "extraneous semi-colon";
    if (text !== ";" && text !== "," && text !== "") return `junk after local@domain (${text})`;
    this.address.text = this.tokens.written;
    return undefined;
  }

  private routed(): Complaint {
    if (this.tokens.peek().text !== "@") return this.spec();
    let route = "";
    while (this.tokens.accept("@")) {
      const relay = this.tokens.takeDotted(isDomainWord);
      if (relay === undefined) return this.before(NO_DOMAIN);
      route += `@${relay}`;
      while (this.tokens.accept(",")) route += ",";
    }
    if (!this.tokens.accept(":")) return this.before("no colon found to terminate route");
    this.address.route = `${route}:`;
    return this.spec();
  }

  private spec(): Complaint {
    const { address } = this;
    const mailbox = this.tokens.takeDotted(isWord);
    if (mailbox === undefined) return this.before("no mailbox in local-part");
    address.mailbox = mailbox;

    const isQuoted = mailbox.includes('"');
    while (this.tokens.isAt(this.tokens.peek())) {
      // A second host makes the first part of the mailbox, which only plain words can be.
      if (address.host !== "" && (isQuoted || address.host.includes("["))) break;
      this.tokens.take();
      const host = this.tokens.takeDotted(isDomainWord);
      if (host === undefined) return this.before(NO_DOMAIN);
      if (address.host !== "") address.mailbox += `%${address.host}`;
      address.host = host;
      address.type = "network";
    }
    if (address.type === "network") return undefined;

    const { text } = this.tokens.peek();
    if (![",", ";", ">", ""].includes(text)) return `no at-sign after local-part (${text})`;
    const bang = mailbox.startsWith('"') ? -1 : mailbox.indexOf("!");
    if (bang > 0 && bang < mailbox.length - 1) {
      address.host = mailbox.slice(0, bang);
      address.mailbox = mailbox.slice(bang + 1);
      address.type = "uucp";
    }
    return undefined;
  }

  /** A complaint that names the token at which the rule stopped. */
  private before(problem: string): string {
    return `${problem} (${this.tokens.peek().text})`;
  }

  /** Goes past the rest of what is not an address, and gives the item that stands for it. */
  private skipItem(error: string): Address {
    const { tokens, group } = this;
    // The semicolon after a nested group is that group's, and does not end ours.
    const mayEndGroup = group !== undefined && tokens.peek().text !== ":";
    const ends = mayEndGroup ? ["", ",", ";"] : ["", ","];
    while (!ends.includes(tokens.peek().text)) tokens.take();
    // MH leaves out a semicolon that ends the whole list.
    const text = tokens.peek() === END ? tokens.written.replace(/;$/, "") : tokens.written;
    return { ...blankAddress(text, group), error };
  }

  private acceptGroupEnd(): boolean {
    if (this.group === undefined || !this.tokens.accept(";")) return false;
    this.group = undefined;
    return true;
  }
}

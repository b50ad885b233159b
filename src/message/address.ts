/** Address lists (RFC 5322, 3.4), with groups, comments, routes and the other obsolete forms. */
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

const SPECIALS = "<>@,;:\\[])";

export function parseAddresses(text: string): Address[] {
  const addresses: Address[] = [];
  let item: Token[] = [];
  let group: { name: string; isEmpty: boolean } | undefined;
  let isInBrackets = false;

  const endItem = (): void => {
    if (item.some(({ kind }) => kind !== "comment")) {
      addresses.push(parseItem(text, item, group?.name));
      if (group) group.isEmpty = false;
    }
    item = [];
  };
  const endGroup = (): void => {
    endItem();
    if (group?.isEmpty) addresses.push({ ...NO_ADDRESS, group: group.name });
    group = undefined;
  };

  for (const token of tokenize(text, SPECIALS)) {
    const mark = token.kind === "special" ? token.text : "";
    if (mark === "<" || mark === ">") isInBrackets = mark === "<";
    if (isInBrackets) item.push(token);
    else if (mark === ",") endItem();
    else if (mark === ";") endGroup();
    else if (mark === ":" && !group && item.length > 0 && item.every(isWordOrComment)) {
      group = { name: phrase(item), isEmpty: true };
      item = [];
    } else item.push(token);
  }
  endGroup();
  return addresses;
}

const NO_ADDRESS: Address = {
  text: "",
  person: "",
  note: "",
  mailbox: "",
  host: "",
  route: "",
  type: "local",
  group: undefined,
  error: undefined,
};

function parseItem(list: string, item: Token[], group: string | undefined): Address {
  const last = item.at(-1);
  const text = list.slice(item[0]?.start, (last?.start ?? 0) + (last?.text.length ?? 0));
  const comments = item.filter(({ kind }) => kind === "comment");
  const note = comments.map((comment) => comment.text).join(" ");
  const found = parseMailbox(item.filter(({ kind }) => kind !== "comment"));
  return { ...NO_ADDRESS, text, note, group, ...found };
}

function parseMailbox(tokens: Token[]): Partial<Address> {
  if (tokens.at(-1)?.kind === "unclosed") return { error: "unclosed quote or comment" };
  const open = tokens.findIndex(({ text }) => text === "<");
  if (open < 0) return parseSpec(tokens);

  const close = tokens.findIndex(({ text }) => text === ">");
  if (close < open) return { error: "missing right-bracket" };
  if (close < tokens.length - 1) return { error: "junk after local@domain" };
  if (!tokens.slice(0, open).every(isWordOrComment)) return { error: "junk after local@domain" };

  const inner = tokens.slice(open + 1, close);
  const routeEnd = inner[0]?.text === "@" ? inner.findIndex(({ text }) => text === ":") + 1 : 0;
  const route = joined(inner.slice(0, routeEnd));
  return { person: phrase(tokens.slice(0, open)), route, ...parseSpec(inner.slice(routeEnd)) };
}

function parseSpec(tokens: Token[]): Partial<Address> {
  const at = tokens.findLastIndex(({ text }) => text === "@");
  const local = at < 0 ? tokens : tokens.slice(0, at);
  const domain = at < 0 ? [] : tokens.slice(at + 1);
  if (!isDotted(local)) return { error: "no mailbox in address, only a phrase" };
  if (at >= 0 && !isDotted(domain)) return { error: "no sub-domain in domain-part of address" };

  const mailbox = joined(local);
  if (at >= 0) return { mailbox, host: joined(domain), type: "network" };
  const bang = mailbox.startsWith('"') ? -1 : mailbox.indexOf("!");
  if (bang <= 0) return { mailbox };
  return { mailbox: mailbox.slice(bang + 1), host: mailbox.slice(0, bang), type: "uucp" };
}

/** Whether the tokens are words with a dot between each two. Atoms include their dots. */
function isDotted(tokens: Token[]): boolean {
  const follows = ({ kind, text }: Token, index: number): boolean =>
    kind !== "special" && (text.startsWith(".") || (tokens[index - 1]?.text.endsWith(".") ?? true));
  return tokens.length > 0 && tokens.every(follows);
}

function isWordOrComment({ kind }: Token): boolean {
  return kind === "atom" || kind === "quoted" || kind === "comment";
}

function joined(tokens: Token[]): string {
  return tokens.map(({ text }) => text).join("");
}

function phrase(tokens: Token[]): string {
  return tokens.flatMap(({ kind, text }) => (kind === "comment" ? [] : text)).join(" ");
}

/** `ada@example.org`, with nothing around it. */
export function bareAddress({ mailbox, host, type }: Address): string {
  if (type === "local") return mailbox;
  return type === "uucp" ? `${host}!${mailbox}` : `${mailbox}@${host}`;
}

/** The address as it should stand in a header, without its group. */
export function formatAddress(address: Address): string {
  const { person, note, route } = address;
  const bare = bareAddress(address);
  if (person === "" && route === "") return note ? `${bare} ${note}` : bare;
  const name = /^[^"]*\.[^"]*$/.test(person) && !person.includes("=?") ? `"${person}"` : person;
  return [name, note, `<${route}${bare}>`].filter(Boolean).join(" ");
}

/** What to call the owner: the display name, or else the comment, or else the address. */
export function friendlyName(address: Address): string {
  return address.person || address.note.replace(/^\(|\)$/g, "").trimEnd() || bareAddress(address);
}

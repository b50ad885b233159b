/** Addresses: reading a list of them, and the ways to write one. */
import { domainToASCII } from "node:url";
import { type Address, AddressParser, blankAddress } from "./address-parser.ts";

export type { Address };

const ATOM = String.raw`[^\0- ()<>@,;:\\".[\]]+`;
const DOTTED = String.raw`${ATOM}(?:\.${ATOM})*`;
const NAME = String.raw`"[^"\\]*"|${ATOM}(?: ${ATOM})*`;

/** Nearly every From: is `Name <mailbox@host>` or `mailbox@host`, which need no tokens. */
const PLAIN = new RegExp(`^ *(?:(${NAME}) <(?=.*>$)|(?!.*>$))(${DOTTED})@(${DOTTED})>?$`, "s");
/** The pattern backtracks, so a long field goes to the parser. */
const LONGEST_PLAIN = 300;

export function parseAddresses(text: string): Address[] {
  const plain = text.length <= LONGEST_PLAIN ? PLAIN.exec(text) : null;
  if (!plain) return new AddressParser(text).list();
  const address = blankAddress(text.trim());
  address.person = plain[1] ?? "";
  address.mailbox = plain[2] ?? "";
  address.host = plain[3] ?? "";
  address.type = "network";
  return [address];
}

/** `ada@example.org`, with nothing around it. */
export function bareAddress({ mailbox, host, type }: Address): string {
  if (type === "local") return mailbox;
  return type === "uucp" ? `${host}!${mailbox}` : `${mailbox}@${host}`;
}

/** With its domain in Punycode (RFC 5890), which every server takes. */
export function withAsciiHost(address: Address): Address {
  const host = /[^\0-\x7f]/.test(address.host) && domainToASCII(address.host);
  if (!host) return address;
  return { ...address, host, text: formatAddress({ ...address, host }) };
}

/** The address as it should stand in a header, without its group. */
export function formatAddress(address: Address): string {
  const { person, note, route, mailbox } = address;
  const bare = bareAddress(address);
  if (person === "" && route === "") return note ? `${bare} ${note}` : bare;
  const name = person || mailbox;
  const needsQuotes = name.includes(".") && !name.includes('"') && !name.includes("=?");
  return [needsQuotes ? `"${name}"` : name, note, `<${route}${bare}>`].filter(Boolean).join(" ");
}

/** The display name, or else the comment. It may be empty. */
export function personalName({ person, note }: Address): string {
  return person || note.slice(1, -1).trimEnd();
}

/** What a mailing list says of itself in a message's header (RFC 2369). */
import { bareAddress, parseAddresses } from "../message/address.ts";
import { decodeText } from "../message/charsets.ts";
import { decodeOnOneLine, onOneLine } from "../message/header-text.ts";
import type { Header } from "../message/header.ts";
import { fail } from "../system/errors.ts";
import { toBytes } from "../system/text.ts";

/** All that we take from a `mailto:` link. Any other field could attach a file or add a reader. */
export interface Mailto {
  to: string;
  subject?: string;
  body?: string;
}

export function postingAddress(header: Header): string {
  const mailto = mailtoIn(linksIn(header, "List-Post"));
  return mailto?.to ?? fail("the message names no list to answer: it has no address in List-Post");
}

/** The mail that asks to leave the list, or else the web page on which to do so. */
export function unsubscription(header: Header): Mailto | string {
  const links = linksIn(header, "List-Unsubscribe");
  return (
    mailtoIn(links) ??
    links.find((link) => /^https?:\/\/./i.test(link)) ??
    fail("the message names no way to unsubscribe: it has no link in List-Unsubscribe")
  );
}

/** Some senders leave out the brackets, and some encode the whole field. */
function linksIn(header: Header, name: string): string[] {
  const text = decodeOnOneLine(header.getAll(name).join(", "));
  const links = text.match(/(?<=<)[^<>]*(?=>)/g) ?? text.split(/,\s/);
  // Space within a link comes of folding, except where a sender has not escaped a subject.
  return links.map((link) => (/^\s*mailto:/i.test(link) ? link.trim() : link.replace(/\s/g, "")));
}

function mailtoIn(links: readonly string[]): Mailto | undefined {
  return links.map(parseMailto).find(Boolean);
}

function parseMailto(link: string): Mailto | undefined {
  const [, path = "", query = ""] = /^mailto:([^?]*)\??(.*)/is.exec(link) ?? [];
  const valueOf = (name: string): string | undefined => {
    const pair = query.split("&").find((each) => each.toLowerCase().startsWith(`${name}=`));
    return pair && unescaped(pair.slice(name.length + 1));
  };
  // A name with no host would be one of the user's aliases.
  const addresses = parseAddresses(
    onOneLine(unescaped(path.replace(/\s/g, "")) || (valueOf("to") ?? "")),
  );
  const [address] = addresses.filter(({ type, error }) => type === "network" && !error);
  const body = valueOf("body")?.replace(/\r\n?/g, "\n");
  return address && { to: bareAddress(address), subject: valueOf("subject"), body };
}

function unescaped(text: string): string {
  const bytes = toBytes(text)
    .toString("latin1")
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return decodeText(Buffer.from(bytes, "latin1"));
}

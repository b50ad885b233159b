import { type Address, bareAddress, parseAddresses, personalName } from "../message/address.ts";
import { decodeOnOneLine, onOneLine } from "../message/header-text.ts";
import type { Header } from "../message/header.ts";

const FIELDS = ["From", "To", "Cc", "Bcc"];

export interface Correspondent {
  /** Decoded, without quotes, and fit for one column of a line. It may be empty. */
  name: string;
  address: string;
  parsed: Address;
}

/** The senders and the recipients of a message. */
export function correspondentsOf(header: Header): (Correspondent & { isSender: boolean })[] {
  return FIELDS.flatMap((field) =>
    header
      .getAll(field)
      .flatMap(correspondentsIn)
      .map((each) => ({ ...each, isSender: field === "From" })),
  );
}

export function correspondentsIn(list: string): Correspondent[] {
  return parseAddresses(list).flatMap((parsed) => {
    if (parsed.error !== undefined || parsed.mailbox === "") return [];
    const name = decodeOnOneLine(personalName(parsed).replace(/\\(.)|"/gs, "$1"));
    return { name: inColumn(name), address: inColumn(bareAddress(parsed)), parsed };
  });
}

function inColumn(text: string): string {
  return onOneLine(text).replace(/\s+/g, " ").trim();
}

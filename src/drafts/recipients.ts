import { harmless } from "../format/display.ts";
import { type Address, formatAddress } from "../message/address.ts";
import type { Header } from "../message/header.ts";
import { ownAddressTest } from "../message/own-addresses.ts";
import type { Mh } from "../profile/mh.ts";
import { askYesOrNo } from "../system/terminal/questions.ts";
import { addressesIn } from "./original.ts";

interface RecipientOptions {
  /** Whether the user's own addresses get a copy. */
  includesMe: boolean;
  /** Those who get it though they may be the user. */
  addressees?: readonly Address[];
  /** Whether nobody else is to get it, but perhaps the user. */
  isExclusive?: boolean;
  /** Whether to ask about each address. */
  asks?: boolean;
  /** Is told of each item that is not an address. */
  onUnreadable?: (address: Address) => void;
}

/** Decides who gets a reply, as `%(formataddr)` meets them: nobody twice. */
export function recipientFilter(
  mh: Mh,
  { includesMe, addressees = [], isExclusive, asks = false, onUnreadable }: RecipientOptions,
): (address: Address) => boolean {
  const isOwn = ownAddressTest(mh);
  const admitted = new Set<string>();
  const keyOf = ({ mailbox, host }: Address): string => `${mailbox}@${host}`.toLowerCase();
  const chosen = new Set(addressees.map(keyOf));
  return (address) => {
    if (address.error !== undefined) onUnreadable?.(address);
    if (address.error !== undefined || address.mailbox === "") return false;

    const key = keyOf(address);
    const isWanted = chosen.has(key) || (isOwn(address) ? includesMe : !isExclusive);
    if (admitted.has(key) || !isWanted) return false;
    if (asks && !askYesOrNo(mh, `Reply to ${harmless(formatAddress(address))}? `)) return false;
    admitted.add(key);
    return true;
  };
}

/** Whom a message was for, if the user wrote it and asked for no answer elsewhere. */
export function recipientsOfOwn(mh: Mh, header: Header): Address[] {
  const isOwn = ownAddressTest(mh);
  const authors = addressesIn(header, "From", "Reply-To");
  if (authors.length === 0 || !authors.every(isOwn)) return [];
  const others = ["To", "Cc", "Bcc"]
    .map((name) => addressesIn(header, name).filter((address) => !isOwn(address)))
    .find((addresses) => addresses.length > 0);
  return others ?? addressesIn(header, "To");
}

import { harmless } from "../format/display.ts";
import { type Address, formatAddress } from "../message/address.ts";
import { ownAddressTest } from "../message/own-addresses.ts";
import type { Mh } from "../profile/mh.ts";
import { askYesOrNo } from "../system/terminal/questions.ts";

interface RecipientOptions {
  /** Whether the user's own addresses get a copy. */
  includesMe: boolean;
  /** Whether to ask about each address. */
  asks?: boolean;
  /** Is told of each item that is not an address. */
  onUnreadable?: (address: Address) => void;
}

/** Decides who gets a reply, as `%(formataddr)` meets them: nobody twice. */
export function recipientFilter(
  mh: Mh,
  { includesMe, asks = false, onUnreadable }: RecipientOptions,
): (address: Address) => boolean {
  const isOwn = ownAddressTest(mh);
  const admitted = new Set<string>();
  return (address) => {
    if (address.error !== undefined) onUnreadable?.(address);
    if (address.error !== undefined || address.mailbox === "") return false;

    const key = `${address.mailbox}@${address.host}`.toLowerCase();
    if (admitted.has(key) || (!includesMe && isOwn(address))) return false;
    if (asks && !askYesOrNo(mh, `Reply to ${harmless(formatAddress(address))}? `)) return false;
    admitted.add(key);
    return true;
  };
}

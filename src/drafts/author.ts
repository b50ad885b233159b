/** Which of the user's addresses a draft is from. */
import { accountHolding } from "../account/account.ts";
import { accountNames, accountsOf } from "../account/entry.ts";
import { type Address, bareAddress, formatAddress, parseAddresses } from "../message/address.ts";
import { withFieldSet } from "../message/header-text.ts";
import { readHeader } from "../message/header.ts";
import { declaredAddressFor } from "../message/own-addresses.ts";
import { bufferSource } from "../message/source.ts";
import { localMailbox } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { toBytes } from "../system/text.ts";
import { addressesIn, type Originals } from "./original.ts";

/** Those that name the user, best first. Through a list or a Bcc, only the delivery's own do. */
const TELLING_FIELDS = [
  ...["Resent-To", "Resent-Cc", "To", "Cc", "From"],
  ...["X-Original-To", "Envelope-To", "Delivered-To"],
];

/** The `draft`, from the address at which the user got the `original`, or else its account's. */
export function withAnsweringAuthor(
  mh: Mh,
  draft: string,
  { header, selection }: Originals,
  { matchfrom = accountNames(mh).length > 0 }: { matchfrom?: boolean },
): string {
  if (!matchfrom) return draft;
  const account = selection && accountHolding(accountsOf(mh), selection.folder.name);
  const named = addressesIn(header, ...TELLING_FIELDS).flatMap(
    (address) => declaredAddressFor(mh, address) ?? [],
  );
  const author =
    named.find((address) => isSame(address, parseAddresses(account?.from ?? "")[0])) ??
    named[0] ??
    parseAddresses(account?.from ?? "")[0];
  return author ? withAuthor(mh, draft, author) : withDefaultAuthor(mh, draft);
}

/** With accounts the From decides how a draft is sent, so a form that has none gets one. */
export function withDefaultAuthor(mh: Mh, draft: string): string {
  const [usual] = accountNames(mh).length > 0 ? parseAddresses(localMailbox(mh)) : [];
  return usual && !authorOf(draft) ? withAuthor(mh, draft, usual) : draft;
}

/** A form that chooses an address for itself is left to do so. */
function withAuthor(mh: Mh, draft: string, author: Address): string {
  const [usual] = parseAddresses(localMailbox(mh));
  const written = authorOf(draft);
  if (written && (!isSame(written, usual) || isSame(written, author))) return draft;
  const person = author.person || (usual?.person ?? "");
  return withFieldSet(draft, "From", formatAddress({ ...author, person }));
}

function authorOf(draft: string): Address | undefined {
  return addressesIn(readHeader(bufferSource(toBytes(draft))), "From")[0];
}

function isSame(a: Address, b: Address | undefined): boolean {
  return b !== undefined && bareAddress(a).toLowerCase() === bareAddress(b).toLowerCase();
}

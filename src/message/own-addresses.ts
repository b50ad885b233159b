import { localHostName, localMailbox, loginName } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { starMatcher } from "../system/patterns.ts";
import { type Address, parseAddresses } from "./address.ts";

/** A test for the user's own addresses: their login here, Local-Mailbox and Alternate-Mailboxes. */
export function ownAddressTest(mh: Mh): (address: Address) => boolean {
  const login = loginName(mh);
  const alternates = mh.profile.get("Alternate-Mailboxes") ?? "";
  const patterns = parseAddresses(`${localMailbox(mh)}, ${alternates}`)
    .filter(({ error }) => error === undefined)
    .map(({ mailbox, host }) => ({
      mailbox: starMatcher(mailbox.toLowerCase()),
      host: host === "" ? () => true : starMatcher(host.toLowerCase()),
    }));
  const here = localHostName(mh).toLowerCase();

  return (address) => {
    const mailbox = address.mailbox.toLowerCase();
    const host = address.host.toLowerCase() || here;
    if (mailbox === login.toLowerCase() && host === here) return true;
    return patterns.some((pattern) => pattern.mailbox(mailbox) && pattern.host(host));
  };
}

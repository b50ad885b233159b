/** Posting through the account that a draft is from. */
import { type Account, sendersOf } from "../../account/account.ts";
import { accountsOf } from "../../account/entry.ts";
import type { Address } from "../../message/address-parser.ts";
import { bareAddress, parseAddresses } from "../../message/address.ts";
import { readHeader } from "../../message/header.ts";
import { ownAddressTest } from "../../message/own-addresses.ts";
import { withSource } from "../../message/source.ts";
import { localMailbox } from "../../profile/identity.ts";
import type { Mh } from "../../profile/mh.ts";
import { transportSettings } from "../../profile/transport-settings.ts";
import { below } from "../../system/files.ts";
import type { PostOptions } from "./post.ts";

/** These put what they are sent in the Sent folder themselves. */
const FILING_SERVERS = /(^|\.)(gmail|googlemail|office365|outlook)\.com$/i;

/** `given`, with the server of the sender's account, unless they choose another on purpose. */
export function withAccount(mh: Mh, file: string, given: PostOptions): PostOptions {
  const header = withSource(below(mh.cwd, file), readHeader);
  const account = accountSending(mh, [
    ...sendersOf(header, given.dist === true),
    ...parseAddresses(localMailbox(mh)),
  ]);
  if (!account) return given;

  // What the profile gives `send` is for mail that is from no account.
  const defaults = ["send", "post", "spost"].flatMap((name) => mh.profile.words(name));
  const transports = [given.server, given.mts, given.sendmail].filter((word) => word !== undefined);
  const isOverruled = !account.smtp || transports.some((word) => !defaults.includes(word));
  const { host, ...server } = account.smtp ?? {};
  const own = {
    ...server,
    server: host,
    mts: "smtp",
    sasl: "offered" as const,
  };
  const options = isOverruled
    ? given
    : transports.length > 0
      ? { ...given, ...own }
      : { ...own, ...given };

  const isFiledByServer = !isOverruled && FILING_SERVERS.test(host ?? "");
  const files = account.sentCopy ?? (account.imap !== undefined && !isFiledByServer);
  // By its Message-ID, a sync knows our copy for the one that a provider may have filed.
  return {
    msgid: true,
    messageid: "domain",
    ...options,
    filingAccount: files ? account : undefined,
  };
}

/** That of the address, with or without a `+tag`. Another address of the user's takes the first. */
export function accountSending(mh: Mh, [sender]: readonly Address[]): Account | undefined {
  if (!sender) return undefined;
  const accounts = accountsOf(mh);
  const address = bareAddress(sender).toLowerCase();
  for (const wanted of [address, address.replace(/\+[^@]*@/, "@")]) {
    const account = accounts.find((each) => each.address.toLowerCase() === wanted);
    if (account) return account;
  }
  const settings = transportSettings(mh);
  const hasOwnWay = settings.has("mts") || settings.has("servers") || mh.profile.get("Sendmail");
  if (hasOwnWay || !mh.profile.get("Alternate-Mailboxes") || !ownAddressTest(mh)(sender))
    return undefined;
  const senders = accounts.filter(({ smtp }) => smtp);
  return (
    senders.find((each) => each.address.toLowerCase().endsWith(`@${sender.host.toLowerCase()}`)) ??
    senders[0]
  );
}

import { accountMailboxes, localHostName, loginName } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { starMatcher } from "../system/patterns.ts";
import { type Address, parseAddresses } from "./address.ts";

type Test = (mailbox: string, host: string) => boolean;

const OWN_ENTRIES = ["Local-Mailbox", "Default-From", "Alternate-Mailboxes"];

const patternsRead = new WeakMap<Mh["profile"], Address[]>();

/** A test for the user's own addresses: Local-Mailbox or else their login, the alternates, and accounts. */
export function ownAddressTest(mh: Mh): (address: Address) => boolean {
  const tests = ownPatterns(mh).map(patternTest);
  if (!mh.profile.get("Local-Mailbox")) tests.push(loginTest(mh));

  return (address) => {
    const mailbox = address.mailbox.toLowerCase();
    const host = address.host.toLowerCase();
    return mailbox !== "" && tests.some((test) => test(mailbox, host));
  };
}

/** The address under the name that the profile gives it, if that has it with a host. */
export function declaredAddressFor(mh: Mh, address: Address): Address | undefined {
  const [mailbox, host] = [address.mailbox.toLowerCase(), address.host.toLowerCase()];
  const pattern = ownPatterns(mh).find((each) => each.host && patternTest(each)(mailbox, host));
  if (!pattern?.text.includes("*")) return pattern;
  return { ...pattern, mailbox: address.mailbox, host: address.host };
}

function ownPatterns(mh: Mh): Address[] {
  const patterns = patternsRead.get(mh.profile) ?? [
    ...accountMailboxes(mh).flatMap((text) => parseAddresses(text).filter(({ host }) => host)),
    ...OWN_ENTRIES.flatMap((name) => patternsIn(mh, name)),
  ];
  patternsRead.set(mh.profile, patterns);
  return patterns;
}

function patternsIn(mh: Mh, entry: string): Address[] {
  const addresses = parseAddresses(mh.profile.get(entry) ?? "");
  const illegal = addresses.filter(({ error }) => error !== undefined);
  for (const { text } of illegal) mh.warn(`illegal address: ${text}, continuing...`);
  if (illegal.length > 0) {
    mh.warn(`please fix the ${entry.toLowerCase()}: entry in your .mh_profile file`);
  }
  const patterns = addresses.filter(({ mailbox }) => mailbox !== "");
  for (const { text, mailbox, host } of mh.env.MHWDEBUG ? patterns : []) {
    mh.warn(`Local- or Alternate-Mailbox: text="${text}" mbox="${mailbox}" host="${host}"`);
  }
  return patterns;
}

function loginTest(mh: Mh): Test {
  const login = loginName(mh).toLowerCase();
  const here = localHostName(mh).toLowerCase();
  return (mailbox, host) =>
    mailbox === login && (host === "" || host === here || host.startsWith(`${here}.`));
}

/** A pattern with no host matches its mailbox anywhere. */
function patternTest(pattern: Address): Test {
  const isMailbox = matcher(pattern.mailbox);
  if (pattern.host === "") return isMailbox;
  const isHost = matcher(pattern.host);
  return (mailbox, host) => host !== "" && isMailbox(mailbox) && isHost(host);
}

/** A listing asks about every sender, so rule most of them out before the slow match. */
function matcher(pattern: string): (text: string) => boolean {
  const lowerCase = pattern.toLowerCase();
  const pieces = lowerCase.split("*");
  let matches: ((text: string) => boolean) | undefined;
  return (text) =>
    pieces.every((piece) => text.includes(piece)) && (matches ??= starMatcher(lowerCase))(text);
}

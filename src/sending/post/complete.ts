/** The last look at an outgoing header: what must be there, and what posting adds. */
import {
  type Address,
  formatAddress,
  parseAddresses,
  withAsciiHost,
} from "../../message/address.ts";
import { formatDate, localDate } from "../../message/date.ts";
import { ownAddressTest } from "../../message/own-addresses.ts";
import { sendingHabits } from "../../profile/habits/sending.ts";
import { localMailbox, realHostName } from "../../profile/identity.ts";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { library } from "../../system/libraries.ts";
import { withEncodedNames } from "./addressees.ts";
import type { Outgoing } from "./outgoing.ts";

/** Within what `randomInt` can give. */
const MOST_SERIALS = 2 ** 47;

export interface CompletionOptions {
  dist?: boolean;
  msgid?: boolean;
  messageid?: string;
}

/** Adds Date, Message-ID, From and Sender as needed. Fails unless the message can then be sent. */
export function completeHeader(mh: Mh, outgoing: Outgoing, options: CompletionOptions): void {
  const { messageid = "localname" } = options;
  if (!/^(localname|random|domain)$/i.test(messageid)) fail(`unsupported messageid "${messageid}"`);
  const { fields, recipients, originators } = outgoing;
  const habits = sendingHabits(mh.dialect);
  const prefix = options.dist ? "Resent-" : "";
  const add = (name: string, value: string): void => {
    fields.push({ name: prefix + name, value });
  };

  const isDated = fields.some(({ name }) => name.toLowerCase() === `${prefix}date`.toLowerCase());
  if (!isDated) add("Date", formatDate(localDate(mh.now())));
  if (options.msgid) add("Message-ID", messageId(mh, outgoing, options));

  const missing = habits.suppliesAuthor
    ? ownOriginator(mh, outgoing)
    : namedSender(outgoing, prefix);
  if (missing) {
    add(missing.name, formatAddress(missing.address));
    originators.set(missing.name.toLowerCase(), [missing.address]);
  }
  const { unlessNamedIn, text } = habits.nobodySighted;
  if (!recipients.some(({ role }) => unlessNamedIn.some((named) => named === role)))
    add("Bcc", text);
  refuseFaults(mh, outgoing);
}

export function messageId(mh: Mh, outgoing: Outgoing, options: CompletionOptions): string {
  const { randomBytes, randomInt } = library.crypto();
  // Not the process id, as in nmh: one process may post several messages within a second.
  const serial = randomInt(MOST_SERIALS);
  const { clock } = localDate(mh.now());
  const style = options.messageid?.toLowerCase();
  if (style === "random") {
    const microseconds = String(mh.now().getMilliseconds() * 1000).padStart(6, "0");
    const labels = [1, 2, 3].map(() => randomBytes(3).toString("base64url"));
    return `<${serial}-${clock}.${microseconds}@${labels.join(".")}>`;
  }
  // Spam filters distrust an id whose domain has no dot.
  const machine = realHostName(mh);
  const author = authorDomain(mh, outgoing);
  const hosts = style === "domain" ? [author, machine] : [machine, author];
  return `<${serial}.${clock}@${hosts.find((host) => host.includes(".")) ?? machine}>`;
}

function authorDomain(mh: Mh, { originators }: Outgoing): string {
  const [author] = originators.get("from") ?? parseAddresses(localMailbox(mh));
  return author ? withAsciiHost(author).host : "";
}

interface Originator {
  name: "From" | "Sender";
  address: Address;
}

/** The user is the author if there is none, and the sender unless they are the only author. */
function ownOriginator(mh: Mh, { originators }: Outgoing): Originator | undefined {
  const authors = originators.get("from") ?? [];
  const own = authors.find(ownAddressTest(mh));
  if (own) return authors.length > 1 ? { name: "Sender", address: own } : undefined;
  const [address] = parseAddresses(localMailbox(mh));
  if (!address || address.error) fail(`your own address is not valid: ${localMailbox(mh)}`);
  return { name: authors.length === 0 ? "From" : "Sender", address: withEncodedNames(mh, address) };
}

/** Several authors need a sender (RFC 5322, 3.6.2), which Envelope-From can supply. */
function namedSender({ originators, faults }: Outgoing, prefix: string): Originator | undefined {
  const authors = originators.get("from") ?? [];
  if (authors.length === 0) {
    faults.push(
      `message has no ${prefix}From: header`,
      "See default components files for examples",
    );
  }
  if (authors.length <= 1 || originators.has("sender")) return undefined;
  const [address] = originators.get("envelope-from") ?? [];
  if (!address) {
    faults.push("A Sender: or Envelope-From: header is required with multiple\nFrom: addresses");
  }
  return address && { name: "Sender", address: { ...address, person: "", note: "" } };
}

function refuseFaults(mh: Mh, { faults, badAddresses, recipients }: Outgoing): void {
  const [first] = badAddresses;
  if (first && sendingHabits(mh.dialect).stopsAtBadAddress) {
    mh.warn(`bad address '${first.text}' - ${first.error ?? ""}, continuing...`);
    fail(`can't parse address: ${first.list}`);
  }
  for (const { error = "", text } of badAddresses) mh.warn(`${error}: ${text}`);
  for (const fault of faults) mh.warn(fault);
  if (faults.length > 0) fail("re-format message and try again");
  const count = badAddresses.length;
  if (count > 0) fail(`${count} address${count === 1 ? "" : "es"} unparsable`);
  if (recipients.length === 0) fail(sendingHabits(mh.dialect).wording.noRecipients);
}

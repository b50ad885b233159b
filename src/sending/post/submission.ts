/** Handing the copies of a message to the transport. */
import { bareAddress } from "../../message/address.ts";
import { contentOf } from "../../message/chunks.ts";
import { isPlainText } from "../../message/field-encoder.ts";
import { sendingHabits } from "../../profile/habits/sending.ts";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { type MtsOptions, sendmailProgram } from "../../transport/mts.ts";
import { isSendmailSyntax, pipeToSendmail } from "../../transport/sendmail.ts";
import { smtpSize } from "../../transport/smtp-data.ts";
import type { SmtpSession } from "../../transport/smtp.ts";
import { type Channel, hasEightBitHeader } from "./fitting.ts";
import type { Narrator } from "./narrator.ts";
import type { Recipient } from "./outgoing.ts";
import { type RecipientReport, reportRecipients } from "./recipient-report.ts";
import { hasEightBitBytes } from "./spool.ts";

/** A message in a file, and those who are to get it. */
export interface Copy {
  path: string;
  recipients: Recipient[];
  /** Set once the transport has taken it, or may have. */
  fate?: "sent" | "unknown";
}

interface Envelope {
  sender: string;
  recipients: Recipient[];
}

export interface Delivery extends Envelope {
  copies: Copy[];
  /** The same copies for a server that does not take them as they are. */
  copiesFor: (channel: Channel) => Promise<Copy[]>;
  /** Whether the draft chose the envelope's sender. If not, sendmail may. */
  namesSender: boolean;
  narrator: Narrator;
}

export function deliverByPipe(mh: Mh, delivery: Delivery, options: MtsOptions): void {
  const { namesRecipients, narrates } = sendingHabits(mh.dialect);
  const program = sendmailProgram(mh, options);
  for (const copy of delivery.copies) {
    delivery.narrator.step(`Posting for ${audienceOf(copy, delivery)} Recipients`);
    // The members of a group are not in the header for `-t` to find.
    const areNamed =
      namesRecipients ||
      (!isBlind(copy) && copy.recipients.some(({ group }) => group !== undefined));
    // mmh names the last field's addresses first.
    const ordered = copy.recipients.toSorted((a, b) => b.position - a.position);
    pipeToSendmail(mh, program, copy.path, {
      recipients: areNamed ? ordered.map(bareAddress) : undefined,
      sender: delivery.namesSender ? delivery.sender : undefined,
      isVerbose: narrates ? options.snoop : options.verbose,
    });
    copy.fate = "sent";
  }
}

/** Fails for recipients that sendmail cannot be given, before any copy is. */
export function checkForPipe(mh: Mh, recipients: readonly Recipient[]): void {
  const unsafe = recipients.map(bareAddress).find(isSendmailSyntax);
  if (unsafe !== undefined) fail(`sendmail would not take ${unsafe} for an address`);
  if (sendingHabits(mh.dialect).namesRecipients) return;
  if (recipients.some(({ group, wasLocal }) => group !== undefined && wasLocal)) {
    fail("blind lists not compatible with sendmail/pipe");
  }
  if (recipients.some(({ role }) => role === "dcc")) {
    mh.warn("Dcc header is not supported with sendmail/pipe");
    fail("re-format message and try again");
  }
}

export async function deliverBySmtp(
  mh: Mh,
  delivery: Delivery,
  options: MtsOptions,
): Promise<void> {
  const { UnknownDelivery, withSmtp } = await import("../../transport/smtp.ts");

  await withSmtp(mh, options, async (session) => {
    const { takesEightBits, takesUtf8 } = session;
    checkAddresses(session, delivery);
    if (delivery.copies.some(({ path }) => hasEightBitBytes(path))) {
      delivery.copies = await delivery.copiesFor({ takesEightBits, takesUtf8 });
    }
    const { copies, narrator } = delivery;
    const isAloud = options.verbose === true && copies.some(isBlind);
    // A refused blind recipient must be known before the sighted copy has gone.
    if (copies.length > 1) {
      narrator.step("Address Verification");
      await offer(mh, session, delivery, { isAloud }, copies);
      await session.reset();
      narrator.step("Address Verification Successful");
    }
    for (const copy of copies) {
      const audience = audienceOf(copy, delivery);
      if (copy !== copies[0]) await session.reset();
      narrator.step(`Posting for ${audience} Recipients`);
      await offer(mh, session, delivery, { isAloud }, [copy]);
      await session.data(contentOf(copy.path)).catch((error: unknown) => {
        if (error instanceof UnknownDelivery) copy.fate = "unknown";
        throw error;
      });
      copy.fate = "sent";
      narrator.step(`${audience === "All" ? "" : `${audience} `}Recipient Copies Posted`);
    }
  });
}

/** Asks the transport about each recipient, and sends nothing. */
export async function verifyBySmtp(mh: Mh, envelope: Envelope, options: MtsOptions): Promise<void> {
  const { withSmtp } = await import("../../transport/smtp.ts");
  await withSmtp(mh, options, (session) => {
    checkAddresses(session, envelope);
    return offer(mh, session, envelope, { isAloud: true, marksBlind: true }, []);
  });
}

/** A mailbox that is not ASCII has no other spelling. */
function checkAddresses({ takesUtf8 }: SmtpSession, envelope: Envelope): void {
  const address = takesUtf8 ? undefined : internationalAddress(envelope);
  if (address) fail(`${address}: SMTP server does not support SMTPUTF8, not sending.`);
}

function internationalAddress({ sender, recipients }: Envelope): string | undefined {
  return [sender, ...recipients.map(bareAddress)].find((address) => !isPlainText(address));
}

/** Names the sender, and then the recipients of the one copy, or else all of them. */
async function offer(
  mh: Mh,
  session: SmtpSession,
  envelope: Envelope,
  manner: RecipientReport,
  copies: readonly Copy[],
): Promise<void> {
  const paths = copies.map(({ path }) => path);
  await session.mailFrom(envelope.sender, {
    eightBit: paths.some(hasEightBitBytes),
    utf8: internationalAddress(envelope) !== undefined || paths.some(hasEightBitHeader),
    size: Math.max(0, ...paths.map((path) => smtpSize(contentOf(path)))),
  });
  const [only, another] = copies;
  await reportRecipients(mh, (only && !another ? only : envelope).recipients, {
    ...manner,
    ask: (recipient) => session.rcptTo(recipient.route + bareAddress(recipient)),
  });
}

function isBlind({ recipients }: Copy): boolean {
  return recipients[0]?.role === "bcc";
}

function audienceOf(copy: Copy, { copies }: Delivery): string {
  return isBlind(copy) ? "Blind" : copies.some(isBlind) ? "Sighted" : "All";
}

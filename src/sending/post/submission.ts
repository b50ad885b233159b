/** Handing the copies of a message to the transport. */
import { bareAddress } from "../../message/address.ts";
import { contentOf } from "../../message/chunks.ts";
import { isPlainText } from "../../message/field-encoder.ts";
import { sendingHabits } from "../../profile/habits/sending.ts";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { type MtsOptions, sendmailProgram } from "../../transport/mts.ts";
import { isSendmailSyntax, pipeToSendmail } from "../../transport/sendmail.ts";
import type { SmtpSession } from "../../transport/smtp.ts";
import type { Narrator } from "./narrator.ts";
import type { Recipient } from "./outgoing.ts";
import { type RecipientReport, reportRecipients } from "./recipient-report.ts";
import { hasEightBitBytes } from "./spool.ts";

/** A message in a file, and those who are to get it. */
export interface Copy {
  path: string;
  recipients: Recipient[];
  /** Set once the transport has taken it. */
  isSent?: boolean;
}

interface Envelope {
  sender: string;
  recipients: Recipient[];
}

export interface Delivery extends Envelope {
  copies: Copy[];
  /** The same copies for a server that takes no 8-bit text. */
  sevenBitCopies: () => Promise<Copy[]>;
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
      isVerbose: narrates ? options.snoop : options.verbose,
    });
    copy.isSent = true;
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
  const { withSmtp } = await import("../../transport/smtp.ts");

  await withSmtp(mh, options, async (session) => {
    if (!session.takesEightBits && delivery.copies.some(({ path }) => hasEightBitBytes(path))) {
      delivery.copies = await delivery.sevenBitCopies();
    }
    const { copies, narrator } = delivery;
    const isAloud = options.verbose === true && copies.some(isBlind);
    // A refused blind recipient must be known before the sighted copy has gone.
    if (copies.length > 1) {
      narrator.step("Address Verification");
      await offer(mh, session, delivery, { isAloud });
      await session.reset();
      narrator.step("Address Verification Successful");
    }
    for (const copy of copies) {
      const audience = audienceOf(copy, delivery);
      if (copy !== copies[0]) await session.reset();
      narrator.step(`Posting for ${audience} Recipients`);
      await offer(mh, session, delivery, { isAloud }, copy);
      await session.data(contentOf(copy.path));
      copy.isSent = true;
      narrator.step(`${audience === "All" ? "" : `${audience} `}Recipient Copies Posted`);
    }
  });
}

/** Asks the transport about each recipient, and sends nothing. */
export async function verifyBySmtp(mh: Mh, envelope: Envelope, options: MtsOptions): Promise<void> {
  const { withSmtp } = await import("../../transport/smtp.ts");
  await withSmtp(mh, options, (session) =>
    offer(mh, session, envelope, { isAloud: true, marksBlind: true }),
  );
}

/** Names the sender, and then the recipients of `copy`, or else all of them. */
async function offer(
  mh: Mh,
  session: SmtpSession,
  { sender, recipients }: Envelope,
  manner: RecipientReport,
  copy?: Copy,
): Promise<void> {
  await session.mailFrom(sender, {
    eightBit: copy && hasEightBitBytes(copy.path),
    utf8: ![sender, ...recipients.map(bareAddress)].every(isPlainText),
  });
  await reportRecipients(mh, copy?.recipients ?? recipients, {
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

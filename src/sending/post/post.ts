/** Posting: from a draft that is already MIME to the transport, and to the folders of its Fcc. */
import { fstatSync } from "node:fs";
import type { Account } from "../../account/account.ts";
import { profileAliasFiles, readAliases } from "../../aliases/aliases.ts";
import { bareAddress } from "../../message/address.ts";
import { contentOf } from "../../message/chunks.ts";
import { type Header, readHeader } from "../../message/header.ts";
import { withLineEnds } from "../../message/mime/body-encoders.ts";
import { withSource } from "../../message/source.ts";
import { sendingHabits } from "../../profile/habits/sending.ts";
import type { Mh } from "../../profile/mh.ts";
import { attempt, describeError } from "../../system/errors.ts";
import { below, withFile } from "../../system/files.ts";
import { toBytes } from "../../system/text.ts";
import { mtsMethod } from "../../transport/mts.ts";
import { wantedProtection } from "../wanted.ts";
import { type BlindCopyOptions, writeBlindCopies } from "./blind-copies.ts";
import { completeHeader } from "./complete.ts";
import { type Channel, fittedCopy, WIDEST } from "./fitting.ts";
import { fileCopies } from "./folder-copies.ts";
import { narratorFor } from "./narrator.ts";
import { formatFields } from "./outgoing-field.ts";
import { envelopeSender, type HeaderOptions, type Outgoing, readOutgoing } from "./outgoing.ts";
import { reportRecipients } from "./recipient-report.ts";
import { withSpool } from "./spool.ts";
import {
  checkForPipe,
  type Copy,
  deliverByPipe,
  deliverBySmtp,
  type Delivery,
  verifyBySmtp,
} from "./submission.ts";

export interface PostOptions extends BlindCopyOptions, Omit<HeaderOptions, "aliases"> {
  alias?: string[];
  fileproc?: string;
  /** The account whose Sent folder is to have a copy. */
  filingAccount?: Account;
}

/** The status of a posting that failed after some recipients had, or may have, got their copy. */
export const PARTLY_POSTED = 3;

/** Posts the draft in `file`, and gives the exit status. */
export function postDraft(mh: Mh, file: string, options: PostOptions): Promise<number> {
  const { header, outgoing, content } = prepare(mh, file, options);
  const wanted = wantedProtection(mh, header, options.dist);
  const { recipients, withheld } = outgoing;
  for (const { name, value } of withheld) mh.warn(`ignoring header line -- ${name}: ${value}`);
  const narrator = narratorFor(mh, options);
  narrator.announceFolders(outgoing.folders);

  return withSpool(mh, async (spool) => {
    const whole = fittedCopy(spool, spool.write(content), WIDEST);
    const draft = { outgoing, path: whole };
    const sealed =
      wanted &&
      (await (await import("../protection.ts")).protectedCopies(mh, spool, draft, wanted, options));
    const copiesFor = async (channel: Channel): Promise<Copy[]> => {
      if (sealed) return sealed.copiesFor(channel);
      const path = channel === WIDEST ? whole : fittedCopy(spool, whole, channel);
      const sighted = { path, recipients: recipients.filter(({ role }) => role !== "bcc") };
      const blind = await writeBlindCopies(mh, spool, { outgoing, path }, options);
      for (const copy of blind) copy.path = fittedCopy(spool, copy.path, channel);
      if (sighted.recipients.length === 0) return blind;
      const isShared = sendingHabits(mh.dialect).blindCopies === "shared";
      return isShared ? [sighted, ...blind] : [...blind, sighted];
    };
    const delivery: Delivery = {
      sender: envelopeSender(outgoing),
      namesSender: outgoing.originators.has("envelope-from"),
      recipients,
      narrator,
      copies: await copiesFor(WIDEST),
      copiesFor,
    };
    const status = await deliver(mh, delivery, options);
    if (delivery.copies.some(({ fate }) => fate === "sent")) {
      await fileCopies(mh, sealed?.filed ?? whole, outgoing.folders, { ...options, narrator });
    }
    if (status === 0) narrator.say("Message Processed");
    return status;
  });
}

async function deliver(mh: Mh, delivery: Delivery, options: PostOptions): Promise<number> {
  try {
    if (mtsMethod(mh, options) === "sendmail/pipe") deliverByPipe(mh, delivery, options);
    else await deliverBySmtp(mh, delivery, options);
    return 0;
  } catch (error) {
    if (delivery.copies.every(({ fate }) => fate === undefined)) throw error;
    mh.warn(`${describeError(error)}; ${outcomeOf(delivery.copies)}`);
    return PARTLY_POSTED;
  }
}

function outcomeOf(copies: readonly Copy[]): string {
  const those = (fate: Copy["fate"]): string =>
    copies
      .flatMap((copy) => (copy.fate === fate ? copy.recipients.map(bareAddress) : []))
      .join(", ");
  const [sent, unknown, missed] = [those("sent"), those("unknown"), those(undefined)];
  if (!unknown) return `sent to everyone but ${missed}`;
  return [
    `delivery is unknown: the message may have reached ${unknown}`,
    sent && `sent to ${sent}`,
    missed && `not sent to ${missed}`,
  ]
    .filter(Boolean)
    .join("; ");
}

/** Lists the recipients and, with `check`, asks the transport whether it would take each. */
export function listRecipients(
  mh: Mh,
  file: string,
  options: PostOptions & { check?: boolean },
): Promise<void> {
  const { outgoing } = prepare(mh, file, options);
  const { recipients } = outgoing;
  if (!options.check) return reportRecipients(mh, recipients, { isAloud: true, marksBlind: true });
  const mts = mtsMethod(mh, options).replace("pipe", "smtp");
  return verifyBySmtp(mh, { sender: envelopeSender(outgoing), recipients }, { ...options, mts });
}

/** Prints the message and its recipients in place of posting it. */
export function showPosting(mh: Mh, file: string, options: PostOptions): void {
  const { outgoing, content } = prepare(mh, file, options);
  for (const chunk of content) mh.stdout.write(chunk);
  mh.stdout.line("----EOM----");
  for (const recipient of outgoing.recipients) mh.stdout.line(bareAddress(recipient));
}

/** What the header of a draft asks for, whether or not it is fit to be sent. */
export function readDraft(mh: Mh, header: Header, options: PostOptions): Outgoing {
  const own = sendingHabits(mh.dialect).posterReadsProfile ? profileAliasFiles(mh) : [];
  const aliases = readAliases(mh, [...(options.alias ?? []), ...own]);
  return readOutgoing(mh, header, { ...options, aliases });
}

function prepare(
  mh: Mh,
  file: string,
  options: PostOptions,
): { header: Header; outgoing: Outgoing; content: Iterable<Buffer> } {
  const path = below(mh.cwd, file);
  const size = attempt(`unable to open ${file}`, () => withFile(path, "r", fstatSync).size);
  const header = withSource(path, readHeader);
  const outgoing = readDraft(mh, header, options);
  completeHeader(mh, outgoing, options);
  if (mtsMethod(mh, options) === "sendmail/pipe") checkForPipe(mh, outgoing.recipients);

  function* content(): Generator<Buffer> {
    yield toBytes(formatFields(outgoing.fields) + (header.bodyStart < size ? "\n" : ""));
    const body = contentOf(path, header.bodyStart);
    const isCrlf = header.fields.some((field) => header.raw(field).includes("\r\n"));
    yield* isCrlf ? withLineEnds("\n", body) : body;
  }
  return { header, outgoing, content: content() };
}

/** Posting: from a draft that is already MIME to the transport, and to the folders of its Fcc. */
import { fstatSync } from "node:fs";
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
import { type BlindCopyOptions, writeBlindCopies } from "./blind-copies.ts";
import { completeHeader } from "./complete.ts";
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
}

/** The status of a posting that failed after some recipients had been given their copy. */
export const PARTLY_POSTED = 3;

/** Posts the draft in `file`, and gives the exit status. */
export function postDraft(mh: Mh, file: string, options: PostOptions): Promise<number> {
  const { outgoing, content } = prepare(mh, file, options);
  const { recipients, withheld } = outgoing;
  for (const { name, value } of withheld) mh.warn(`ignoring header line -- ${name}: ${value}`);
  const narrator = narratorFor(mh, options);
  narrator.announceFolders(outgoing.folders);

  return withSpool(mh, async (spool) => {
    const path = spool.write(content);
    const copiesOf = async (path: string): Promise<Copy[]> => {
      const sighted = { path, recipients: recipients.filter(({ role }) => role !== "bcc") };
      const blind = await writeBlindCopies(mh, spool, { outgoing, path }, options);
      if (sighted.recipients.length === 0) return blind;
      const isShared = sendingHabits(mh.dialect).blindCopies === "shared";
      return isShared ? [sighted, ...blind] : [...blind, sighted];
    };
    const delivery: Delivery = {
      sender: envelopeSender(outgoing),
      recipients,
      narrator,
      copies: await copiesOf(path),
      async sevenBitCopies() {
        const { inSevenBits } = await import("./seven-bit.ts");
        return copiesOf(withSource(path, (source) => spool.write(inSevenBits(source))));
      },
    };
    const status = await deliver(mh, delivery, options);
    await fileCopies(mh, path, outgoing.folders, { ...options, narrator });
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
    if (!delivery.copies.some(({ isSent }) => isSent)) throw error;
    const missed = delivery.copies.flatMap((copy) => (copy.isSent ? [] : copy.recipients));
    mh.warn(`${describeError(error)}; sent to everyone but ${missed.map(bareAddress).join(", ")}`);
    return PARTLY_POSTED;
  }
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
): { outgoing: Outgoing; content: Iterable<Buffer> } {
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
  return { outgoing, content: content() };
}

/** What Bcc recipients get: a new message that encloses the one that the others got. */
import { formatAddress } from "../../message/address.ts";
import { formatDate, localDate } from "../../message/date.ts";
import { sendingHabits } from "../../profile/habits/sending.ts";
import type { Mh } from "../../profile/mh.ts";
import { runProc, runUserProgram } from "../../profile/procs.ts";
import { fail } from "../../system/errors.ts";
import { uniqueName } from "../../system/temporary.ts";
import { toBytes } from "../../system/text.ts";
import { type CompletionOptions, messageId } from "./complete.ts";
import type { Copy } from "./delivery.ts";
import { formatFields, listField, type OutgoingField } from "./fields.ts";
import { authorsOf, type Outgoing } from "./outgoing.ts";
import { contentOf, type Spool } from "./spool.ts";

export interface BlindCopyOptions extends CompletionOptions {
  /** The mhl filter for the enclosed message. */
  filter?: string;
  mime?: boolean;
  mhlproc?: string;
  dashstuffing?: boolean;
  /** Whether the copy must name its recipients, for `sendmail -t` to find and remove. */
  namesRecipients: boolean;
}

export async function writeBlindCopies(
  mh: Mh,
  spool: Spool,
  { outgoing, path }: { outgoing: Outgoing; path: string },
  options: BlindCopyOptions,
): Promise<Copy[]> {
  const recipients = outgoing.recipients.filter(({ role }) => role === "bcc");
  if (recipients.length === 0) return [];
  const subject = outgoing.fields.find(({ name }) =>
    options.dist ? /^resent-subject$/i.test(name) : /^subject$/i.test(name),
  );
  const heading = (): OutgoingField[] => [
    { name: "From", value: authorsOf(outgoing) },
    { name: "Date", value: formatDate(localDate(mh.now())) },
    ...(options.msgid ? [{ name: "Message-ID", value: messageId(mh, options) }] : []),
  ];

  if (sendingHabits(mh.dialect).blindCopies === "personal") {
    return recipients.map((recipient) => {
      const to = { name: "To", value: formatAddress(recipient) };
      const marked = { name: "Subject", value: `[BCC] ${subject?.value ?? ""}` };
      const copy = spool.write(asAttachment([to, marked, ...heading()], path));
      return { path: copy, recipients: [recipient] };
    });
  }

  const bcc = listField("BCC", options.namesRecipients ? recipients.map(formatAddress) : [], 72);
  const head = formatFields([
    ...heading(),
    ...(subject ? [{ ...subject, name: "Subject" }] : []),
    bcc,
  ]).replace(/ \n$/, "\n");
  if (options.mime) return [{ path: spool.write(asDigest(head, path)), recipients }];
  const text = options.filter ? await filtered(mh, spool, path, options.filter, options) : path;
  return [{ path: spool.write(betweenMarkers(head, text, options)), recipients }];
}

async function filtered(
  mh: Mh,
  spool: Spool,
  path: string,
  filter: string,
  { mhlproc }: BlindCopyOptions,
): Promise<string> {
  const args = ["-form", filter, "-nomoreproc", path];
  return spool.capture(async (stdout) => {
    const status = await (mhlproc
      ? runUserProgram(mh, mhlproc, args, { stdout })
      : runProc(mh, "mhlproc", args, { stdout }));
    if (status !== 0) fail(`unable to filter the blind copy with ${filter}`);
  });
}

/** RFC 934: a line that starts with a dash gets another, so that `burst` can find the end. */
function* betweenMarkers(
  head: string,
  path: string,
  { dashstuffing = true }: BlindCopyOptions,
): Generator<Buffer> {
  yield toBytes(`${head}\n------- Blind-Carbon-Copy\n\n`);
  let previous = "\n";
  for (const chunk of contentOf(path)) {
    const text = previous + chunk.toString("latin1");
    yield dashstuffing ? Buffer.from(text.replaceAll("\n-", "\n- -").slice(1), "latin1") : chunk;
    previous = text.slice(-1);
  }
  yield toBytes("\n------- End of Blind-Carbon-Copy\n");
}

function* asDigest(head: string, path: string): Generator<Buffer> {
  const boundary = boundaryFor(path);
  yield toBytes(`${head}${multipartFields("digest", boundary)}\n--${boundary}\n\n`);
  yield* contentOf(path);
  yield toBytes(`\n--${boundary}--\n`);
}

function* asAttachment(fields: readonly OutgoingField[], path: string): Generator<Buffer> {
  const boundary = boundaryFor(path);
  yield toBytes(`${formatFields(fields)}${multipartFields("mixed", boundary)}\n`);
  yield toBytes(`--${boundary}\nContent-Type: text/plain; charset="us-ascii"\n\n\n`);
  yield toBytes(`--${boundary}\nContent-Type: message/rfc822\nContent-Disposition: attachment\n\n`);
  yield* contentOf(path);
  yield toBytes(`\n--${boundary}--\n`);
}

function multipartFields(subtype: string, boundary: string): string {
  return `MIME-Version: 1.0\nContent-Type: multipart/${subtype}; boundary="${boundary}"\n`;
}

/** nmh's usual boundary, unless some line of the message starts with it. */
function boundaryFor(path: string): string {
  const usual = "----- =_aaaaaaaaaa";
  let tail = "";
  for (const chunk of contentOf(path)) {
    const text = tail + chunk.toString("latin1");
    if (text.includes(usual)) return `----- =_${uniqueName()}`;
    tail = text.slice(-usual.length);
  }
  return usual;
}

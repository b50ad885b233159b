/** What Bcc recipients get: a new message that encloses the one that the others got. */
import { bareAddress, formatAddress } from "../../message/address.ts";
import { occurrences } from "../../message/byte-search.ts";
import { contentOf, prefixLines } from "../../message/chunks.ts";
import { formatDate, localDate } from "../../message/date.ts";
import { withSource } from "../../message/source.ts";
import { sendingHabits } from "../../profile/habits/sending.ts";
import type { Mh } from "../../profile/mh.ts";
import { runProc, runUserProgram } from "../../profile/procs.ts";
import { fail } from "../../system/errors.ts";
import { uniqueName } from "../../system/temporary.ts";
import { toBytes } from "../../system/text.ts";
import { mtsMethod, type MtsOptions } from "../../transport/mts.ts";
import { type CompletionOptions, messageId } from "./complete.ts";
import { formatFields, listField, type OutgoingField } from "./outgoing-field.ts";
import { authorsOf, byKind, type Outgoing } from "./outgoing.ts";
import type { Spool } from "./spool.ts";
import type { Copy } from "./submission.ts";

export interface BlindCopyOptions extends CompletionOptions, MtsOptions {
  width?: number;
  /** The mhl filter for the enclosed message. */
  filter?: string;
  mime?: boolean;
  mhlproc?: string;
  dashstuffing?: boolean;
}

/** `path` is the sighted copy. */
export async function writeBlindCopies(
  mh: Mh,
  spool: Spool,
  { outgoing, path }: { outgoing: Outgoing; path: string },
  options: BlindCopyOptions,
): Promise<Copy[]> {
  const recipients = outgoing.recipients.filter(({ role }) => role === "bcc");
  if (recipients.length === 0) return [];
  const subjectName = options.dist ? "resent-subject" : "subject";
  const subject = outgoing.fields.find(({ name }) => name.toLowerCase() === subjectName)?.value;
  const from = { name: "From", value: authorsOf(outgoing) };
  const date = { name: "Date", value: formatDate(localDate(mh.now())) };
  const id = (): OutgoingField[] =>
    options.msgid ? [{ name: "Message-ID", value: messageId(mh, outgoing, options) }] : [];

  if (sendingHabits(mh.dialect).blindCopies === "personal") {
    return recipients.map((recipient) => {
      const head = `To: ${formatAddress(recipient)}\nSubject: [BCC] ${subject ?? ""}\n`;
      const content = asAttachment(head, formatFields([date, ...id(), from]), path);
      return { path: spool.write(content), recipients: [recipient] };
    });
  }

  const subjects = subject === undefined ? [] : [{ name: "Subject", value: subject }];
  // `sendmail -t` finds the recipients in this field, and removes it.
  const named = [listField("BCC", byKind(recipients).map(bareAddress), options.width)];
  const bcc = mtsMethod(mh, options) === "sendmail/pipe" ? formatFields(named) : "BCC:\n";
  const head = formatFields([from, date, ...id(), ...subjects]) + bcc;
  if (options.mime) return [{ path: spool.write(asDigest(head, path)), recipients }];
  const text = await filtered(mh, spool, path, options);
  return [{ path: spool.write(betweenMarkers(head, text, options)), recipients }];
}

async function filtered(
  mh: Mh,
  spool: Spool,
  path: string,
  { filter, mhlproc }: BlindCopyOptions,
): Promise<string> {
  if (!filter) return path;
  const args = ["-form", filter, "-nomoreproc", path];
  const output = await spool.capture((stdout) =>
    mhlproc
      ? runUserProgram(mh, mhlproc, args, { stdout })
      : runProc(mh, "mhlproc", args, { stdout }),
  );
  return output.status === 0 ? output.path : fail(`unable to filter the blind copy with ${filter}`);
}

/** RFC 934: a line that starts with a dash gets another, so that `burst` can find the end. */
function* betweenMarkers(
  head: string,
  path: string,
  { dashstuffing = true }: BlindCopyOptions,
): Generator<Buffer> {
  yield toBytes(`${head}\n------- Blind-Carbon-Copy\n\n`);
  yield* dashstuffing ? prefixLines(contentOf(path), "-", "- ") : contentOf(path);
  yield toBytes("\n------- End of Blind-Carbon-Copy\n");
}

function* asDigest(head: string, path: string): Generator<Buffer> {
  const boundary = boundaryFor(path);
  yield toBytes(`${head}${multipartFields("digest", boundary)}\n--${boundary}\n\n`);
  yield* contentOf(path);
  yield toBytes(`\n--${boundary}--\n`);
}

function* asAttachment(firstFields: string, lastFields: string, path: string): Generator<Buffer> {
  const boundary = boundaryFor(path);
  yield toBytes(`${firstFields}${multipartFields("mixed", boundary)}${lastFields}\n`);
  yield toBytes(`--${boundary}\nContent-Type: text/plain; charset="us-ascii"\n\n\n`);
  yield toBytes(`--${boundary}\nContent-Type: message/rfc822\nContent-Disposition: attachment\n\n`);
  yield* contentOf(path);
  yield toBytes(`\n--${boundary}--\n`);
}

function multipartFields(subtype: string, boundary: string): string {
  return `MIME-Version: 1.0\nContent-Type: multipart/${subtype}; boundary="${boundary}"\n`;
}

/** nmh's usual boundary, unless the message holds it. */
function boundaryFor(path: string): string {
  const usual = "----- =_aaaaaaaaaa";
  const isFree = withSource(path, (source) => occurrences(source, usual).next().done);
  return isFree ? usual : `----- =_${uniqueName()}`;
}

/** The work of `mhmail`: a message from arguments and standard input, sent with no editing. */
import { withFinalLineEnd } from "../../message/mime/body-encoders.ts";
import { sendingHabits } from "../../profile/habits/sending.ts";
import { localMailbox } from "../../profile/identity.ts";
import type { Mh } from "../../profile/mh.ts";
import { runProc } from "../../profile/procs.ts";
import { fail } from "../../system/errors.ts";
import { stat } from "../../system/files.ts";
import { toBytes } from "../../system/text.ts";
import { joined } from "../inclusion.ts";
import { formatFields, type OutgoingField } from "../post/fields.ts";
import { redistributed } from "../post/redistribute.ts";
import { contentOf, hasEightBitBytes, withSpool } from "../post/spool.ts";
import { runPostproc } from "./postproc.ts";
import { buildMime } from "./preparation.ts";

export interface Mail {
  to: string[];
  cc: string[];
  subject?: string;
  from?: string;
  otherFields: OutgoingField[];
  /** In place of standard input. */
  body?: string;
  /** Whether the body is a whole message, to be passed on. */
  resent?: boolean;
  /** Who gets the draft, and the switches for it. */
  handler: "stdout" | "send" | "post";
  switches: string[];
}

export function sendMail(mh: Mh, mail: Mail): Promise<number> {
  const { resent, handler, switches } = mail;
  const fields = fieldsOf(mh, mail);
  const head = [toBytes(`${formatFields(fields)}\n`)];

  return withSpool(mh, async (spool) => {
    const body = spool.write(bodyOf(mh, mail));
    if (stat(body)?.size === 0) fail(sendingHabits(mh.dialect).wording.emptyBody);
    const draft = resent ? redistributed(body, fields, "first") : joined(head, contentOf(body));

    if (handler === "stdout") {
      for (const chunk of draft) mh.stdout.write(chunk);
      return 0;
    }
    if (handler === "send") {
      const env = { mhdist: resent ? "1" : "0", mhaltmsg: body, mhannotate: undefined };
      const args = [...switches, "-nopush", spool.write(resent ? head : draft)];
      return runProc(mh, "sendproc", args, { env });
    }
    const path = spool.write(draft);
    if (resent) return runPostproc(mh, [...switches, "-dist", path]);
    const isLabelled = fields.some(({ name }) => /^(mime-version|content-.*)$/i.test(name));
    const needsMime = !isLabelled && hasEightBitBytes(path);
    const built = needsMime ? await buildMime(mh, spool, path, { directives: false }) : { path };
    return runPostproc(mh, [...switches, built.path]);
  });
}

function fieldsOf(
  mh: Mh,
  { to, cc, subject = "", from, otherFields, resent }: Mail,
): OutgoingField[] {
  const author = from ?? (sendingHabits(mh.dialect).suppliesAuthor ? "" : localMailbox(mh));
  const usual = Object.entries({
    To: to.join(", "),
    Cc: cc.join(", "),
    Subject: subject,
    From: author,
  })
    .filter(([, value]) => value !== "")
    .map(([name, value]) => ({ name: resent ? `Resent-${name}` : name, value }));
  return [...usual, ...otherFields].map(({ name, value }) => ({ name, value: folded(value) }));
}

/** A line end in an argument continues its field, and never starts another. */
function folded(text: string): string {
  const lines = text.split(/[\r\n]/).map((line) => line.trim());
  return lines.filter(Boolean).join("\n ");
}

function bodyOf(mh: Mh, { body, resent }: Mail): Iterable<Buffer> {
  if (body !== undefined) return [toBytes(body.endsWith("\n") ? body : `${body}\n`)];
  const stopsAtDot = !resent && sendingHabits(mh.dialect).mhmailStopsAtDot;
  return withFinalLineEnd(stopsAtDot ? upToDot(mh.stdin.chunks()) : mh.stdin.chunks());
}

/** All that comes before the first line that is only a full stop. */
function* upToDot(chunks: Iterable<Buffer>): Generator<Buffer> {
  // The last byte that was given out, and after it any full stop that is being held back.
  let carried = "\n";
  for (const chunk of chunks) {
    const text = carried + chunk.toString("latin1");
    const dot = text.indexOf("\n.\n");
    const end = dot >= 0 ? dot + 1 : text.length - Number(text.endsWith("\n."));
    yield Buffer.from(text.slice(1, end), "latin1");
    if (dot >= 0) return;
    carried = text.slice(end - 1);
  }
}

/** The work of `mhmail`: a message from arguments and standard input, sent with no editing. */
import { withoutDirectives } from "../building/directive-guard.ts";
import { contentOf, joined } from "../message/chunks.ts";
import { terminated } from "../message/header-text.ts";
import { withFinalLineEnd } from "../message/mime/body-encoders.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import { localMailbox } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import { fail } from "../system/errors.ts";
import { below, stat } from "../system/files.ts";
import { toBytes } from "../system/text.ts";
import { formatFields, type OutgoingField } from "./post/outgoing-field.ts";
import { redistributed } from "./post/redistribute.ts";
import { rescue } from "./post/rescue.ts";
import { hasEightBitBytes, type Spool, withSpool } from "./post/spool.ts";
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
  const fields = fieldsOf(mh, mail);
  const head = [toBytes(`${formatFields(fields)}\n`)];

  return withSpool(mh, async (spool) => {
    const body = spool.write(bodyOf(mh, mail));
    if (mail.body === undefined && stat(body)?.size === 0) {
      fail(sendingHabits(mh.dialect).wording.emptyBody);
    }
    const draft = mail.resent
      ? redistributed(body, fields, "first")
      : joined(head, contentOf(body));
    if (mail.handler === "stdout") {
      for (const chunk of draft) mh.stdout.write(chunk);
      return 0;
    }

    const path = spool.write(draft);
    let status = 1;
    try {
      status = await (mail.handler === "post"
        ? post(mh, spool, path, mail)
        : send(mh, spool, { head, body }, mail));
      return status;
    } finally {
      if (status !== 0) saveDeadLetter(mh, path);
    }
  });
}

/** `body` is the path of the text, or of the message to be passed on. */
function send(
  mh: Mh,
  spool: Spool,
  { head, body }: { head: Buffer[]; body: string },
  mail: Mail,
): Promise<number> {
  // What a script pipes in is text, though `send` may obey the directives of a typed draft.
  const isBuilt = mail.otherFields.some(({ name }) => name.toLowerCase() === "mime-version");
  const text = isBuilt ? contentOf(body) : withoutDirectives(mh, contentOf(body));
  const draft = spool.write(mail.resent ? head : joined(head, text));
  const env = {
    mhdist: mail.resent ? "1" : "0",
    mhaltmsg: body,
    mhannotate: undefined,
    mmhverbatim: "1",
  };
  return runProc(mh, "sendproc", [...mail.switches, "-nopush", draft], { env });
}

async function post(mh: Mh, spool: Spool, path: string, mail: Mail): Promise<number> {
  const { switches, resent } = mail;
  if (resent) return runPostproc(mh, [...switches, "-dist", path]);
  const needsMime = !isLabelled(mail) && hasEightBitBytes(path);
  const built = needsMime ? await buildMime(mh, spool, path, { directives: "none" }) : { path };
  return runPostproc(mh, [...switches, built.path]);
}

function isLabelled({ otherFields }: Mail): boolean {
  return otherFields.some(({ name }) => /^(mime-version|content-.*)$/i.test(name));
}

/** What came from standard input exists nowhere else. */
function saveDeadLetter(mh: Mh, path: string): void {
  const kept = rescue(path, [mh.cwd, mh.home], "dead.letter");
  if (kept) mh.stderr.line(`Letter saved in ${kept.replace(below(mh.cwd, ""), "")}`);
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
  const { mhmailBlankBody, mhmailStopsAtDot } = sendingHabits(mh.dialect);
  if (body !== undefined) return [toBytes(terminated(body) || mhmailBlankBody)];
  const stopsAtDot = mhmailStopsAtDot && !resent;
  return withFinalLineEnd(stopsAtDot ? upToDot(mh.stdin.chunks()) : mh.stdin.chunks());
}

/** All that comes before the first line that is only a full stop. */
function* upToDot(chunks: Iterable<Buffer>): Generator<Buffer> {
  // The last byte that was given out, and after it any full stop that is being held back.
  let carried = "\n";
  for (const chunk of chunks) {
    const text = carried + chunk.toString("latin1");
    const dot = text.indexOf("\n.\n");
    const heldBack = text.endsWith("\n.") ? 1 : 0;
    const end = dot >= 0 ? dot + 1 : text.length - heldBack;
    yield Buffer.from(text.slice(1, end), "latin1");
    if (dot >= 0) return;
    carried = text.slice(end - 1);
  }
}

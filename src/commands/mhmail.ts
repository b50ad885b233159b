import { isAscii } from "node:buffer";
import { formatFields, type OutgoingField } from "../compose/post/fields.ts";
import { redistributed } from "../compose/post/redistribute.ts";
import { contentOf, hasEightBitBytes, type Spool, withSpool } from "../compose/post/spool.ts";
import { runPostproc } from "../compose/send/postproc.ts";
import { buildMime } from "../compose/send/send.ts";
import { withFinalLineEnd } from "../message/mime/body-encoders.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import { localMailbox } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import { defineCommand, type Given } from "../switches/command.ts";
import {
  anyWord,
  flag,
  list,
  type SwitchValues,
  toggle,
  value,
  versionAndHelp,
} from "../switches/declare.ts";
import { borrowed, handedOn, postingSwitches } from "../switches/posting.ts";
import { fail } from "../system/errors.ts";
import { stat } from "../system/files.ts";
import { toBytes } from "../system/text.ts";

const nmh = { origin: "nmh" } as const;
const USAGE = "[-t(o)] addrs ... [switches]";

const switches = {
  to: flag("the addresses that follow go in To", nmh),
  attach: list("file", "attach this file; implies -profile", { ...nmh, minimum: 2 }),
  body: value("text", "the message, in place of standard input", { ...nmh, accepts: anyWord }),
  bodytext: value("text", "the same as -body", { origin: "mmh", accepts: anyWord }),
  cc: flag("the addresses that follow go in Cc"),
  from: value("addr", "the author"),
  headerfield: list("name:value", "add this field", { ...nmh, minimum: 3 }),
  subject: value("text", "the subject", { accepts: anyWord }),
  resent: flag("the input is a whole message, to be passed on", nmh),
  profile: flag("go through send, with its aliases and defaults", { ...nmh, minimum: 2 }),
  send: toggle("send the message (the default), or only print its draft", nmh),
  ...versionAndHelp(),
};

type Options = SwitchValues<typeof switches>;

export const mhmail = defineCommand({
  summary: "send a message without an editor",
  usage: USAGE,
  switches: { ...switches, ...(borrowed(postingSwitches) as object) },
  keepsUnknownSwitches: true,
  run({ switches, operands, given }, mh) {
    if (given.length === 0) {
      if (sendingHabits(mh.dialect).mhmailIncorporates) return runProc(mh, "incproc", []);
      fail("no interactive mail shell. Use inc/scan/show instead.");
    }
    const fields = fieldsFor(mh, given, switches);
    const passed = [...handedOn(given, postingSwitches), ...operands.filter(isSwitch)];
    return withSpool(mh, async (spool) =>
      Math.min(await mail(mh, spool, fields, passed, switches), 1),
    );
  },
});

async function mail(
  mh: Mh,
  spool: Spool,
  fields: OutgoingField[],
  passed: readonly string[],
  options: Options,
): Promise<number> {
  const { resent = false } = options;
  const body = spool.write(bodyOf(mh, options));
  if (stat(body)?.size === 0) fail(sendingHabits(mh.dialect).wording.emptyBody);
  const head = toBytes(`${formatFields(fields)}\n`);
  const draft = (): Iterable<Buffer> => (resent ? redistributed(body, fields, "first") : whole());
  function* whole(): Generator<Buffer> {
    yield head;
    yield* contentOf(body);
  }

  if (options.send === false) {
    for (const chunk of draft()) mh.stdout.write(chunk);
    return 0;
  }
  if (options.profile || options.attach) {
    const env = { mhdist: resent ? "1" : undefined, mhaltmsg: body, mhannotate: undefined };
    return runProc(mh, "sendproc", [...passed, "-nopush", spool.write(resent ? [head] : draft())], {
      env,
    });
  }
  const path = spool.write(draft());
  if (resent) return runPostproc(mh, [...passed, "-dist", path]);
  const isLabelled = fields.some(({ name }) => /^(mime-version|content-.*)$/i.test(name));
  const needsMime = !isLabelled && (!isAscii(head) || hasEightBitBytes(body));
  return runPostproc(mh, [
    ...passed,
    needsMime ? (await buildMime(mh, spool, path, false)).path : path,
  ]);
}

function fieldsFor(mh: Mh, given: readonly Given[], options: Options): OutgoingField[] {
  const addresses = { to: [] as string[], cc: [] as string[] };
  const added: [string, string][] = [];
  let list = addresses.to;
  for (const { name, value = "" } of given) {
    if (name === "to" || name === "cc") list = addresses[name];
    else if (name === "attach")
      added.push([mh.profile.get("Attachment-Header") || "Attach", value]);
    else if (name === "headerfield") added.push(splitField(value));
    else if (name === undefined && !isSwitch(value)) list.push(value);
  }
  if (addresses.to.length + addresses.cc.length === 0) fail(`usage: ${mh.name} ${USAGE}`);

  const { suppliesAuthor } = sendingHabits(mh.dialect);
  const standard = Object.entries({
    To: addresses.to.join(", "),
    Cc: addresses.cc.join(", "),
    Subject: options.subject ?? "",
    From: options.from ?? (suppliesAuthor ? "" : localMailbox(mh)),
  }).flatMap(([name, text]) => (text ? [[options.resent ? `Resent-${name}` : name, text]] : []));
  // A line end in an argument continues its field, and never starts another.
  return [...standard, ...added].map(([name = "", text = ""]) => ({
    name,
    value: text
      .trim()
      .split(/[\r\n]/)
      .map((line) => line.trim())
      .filter(Boolean)
      .join("\n "),
  }));
}

function splitField(text: string): [string, string] {
  const [, name = "", value = ""] =
    /^([!-,.-9;-~][!-9;-~]*):(.*)$/s.exec(text) ??
    fail(`-headerfield needs name:value, not ${text}`);
  return [name, value];
}

function isSwitch(word: string): boolean {
  return word.startsWith("-");
}

function bodyOf(mh: Mh, { body, bodytext, resent }: Options): Iterable<Buffer> {
  const text = body ?? bodytext;
  if (text !== undefined) return [toBytes(text.endsWith("\n") ? text : `${text}\n`)];
  const stopsAtDot = !resent && sendingHabits(mh.dialect).mhmailStopsAtDot;
  return withFinalLineEnd(stopsAtDot ? upToDot(mh.stdin.chunks()) : mh.stdin.chunks());
}

/** All that comes before the first line that is only a full stop. */
function* upToDot(chunks: Iterable<Buffer>): Generator<Buffer> {
  // The last byte that was given out, and after it a full stop that is held back.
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

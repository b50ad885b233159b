import { attachmentHeader } from "../profile/habits/building.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { runProc } from "../profile/procs.ts";
import { type Mail, sendMail } from "../sending/mhmail.ts";
import type { OutgoingField } from "../sending/post/outgoing-field.ts";
import { defineCommand, type Given } from "../switches/command.ts";
import { anyWord, flag, list, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { borrowed, handedOn, postingSwitches } from "../switches/posting.ts";
import { fail } from "../system/errors.ts";

const nmh = { origin: "nmh" } as const;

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

export const mhmail = defineCommand({
  summary: "send a message without an editor",
  usage: "[-t(o)] addrs ... [switches]",
  switches: { ...switches, ...borrowed(postingSwitches) },
  synopses: [
    "-at(tach) file [-at(tach) file] ...",
    "-b(ody) text",
    "-c(c) addrs ...",
    "-f(rom) addr",
    "-hea(derfield) name:value [-hea(derfield) name:value] ...",
    "-su(bject) text",
    ...["-r(esent)", "-pr(ofile)", "-se(nd)", "-nose(nd)", "-v(ersion)", "-hel(p)"],
    "and all post(8)/send(1) switches",
    "mhmail with no arguments is equivalent to inc",
  ].map((line) => `  ${line}`),
  keepsUnknownSwitches: true,
  async run({ switches, given }, mh) {
    const { mhmailIncorporates, wording } = sendingHabits(mh.dialect);
    if (given.length === 0) {
      if (mhmailIncorporates) return runProc(mh, "incproc", []);
      fail("no interactive mail shell. Use inc/scan/show instead.");
    }
    const { subject, from, resent, body = switches.bodytext, send = true } = switches;
    const sender = switches.profile || switches.attach ? "send" : "post";
    const handler = send ? sender : "stdout";
    const mail: Mail = { ...inOrder(mh, given), subject, from, body, resent, handler };
    if (mail.to.length + mail.cc.length === 0) {
      mh.stderr.line(wording.mhmailUsage);
      return 1;
    }
    return Math.min(await sendMail(mh, mail), 1);
  },
});

type Ordered = Pick<Mail, "to" | "cc" | "otherFields" | "switches">;

/** The arguments whose order matters. */
function inOrder(mh: Mh, given: readonly Given[]): Ordered {
  const switches = handedOn(given, postingSwitches);
  const mail: Ordered = { to: [], cc: [], otherFields: [], switches };
  let addresses = mail.to;
  let followsUnknownSwitch = false;
  for (const { name, value = "" } of given) {
    const isUnknownSwitch = name === undefined && value.startsWith("-");
    // The word after a switch that only post or send knows is its argument, and no address.
    const isHandedOn = isUnknownSwitch || followsUnknownSwitch;
    followsUnknownSwitch = isUnknownSwitch;
    if (name === "to" || name === "cc") addresses = mail[name];
    else if (name === "attach") mail.otherFields.push({ name: attachmentHeader(mh), value });
    else if (name === "headerfield") mail.otherFields.push(splitField(value));
    else if (name === undefined) (isHandedOn ? switches : addresses).push(value);
  }
  return mail;
}

function splitField(text: string): OutgoingField {
  const [, name = "", value = ""] =
    /^([!-9;-~]+):(.*)$/s.exec(text) ?? fail(`-headerfield needs name:value, not ${text}`);
  return { name, value };
}

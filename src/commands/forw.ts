import { placeForDraft } from "../drafts/disposition.ts";
import { forward, nextDigest, rememberDigest } from "../drafts/forward.ts";
import { handOver } from "../drafts/hand-over.ts";
import { findOriginals, rememberOriginals } from "../drafts/original.ts";
import { writeAnswer } from "../drafts/protection.ts";
import { attacherOf } from "../drafts/whatnow/attachments.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import { defineCommand } from "../switches/command.ts";
import { type Switch, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { draftFolderSwitches } from "../switches/draft-folder.ts";
import {
  addressSwitches,
  drafting,
  editorSwitches,
  inclusionFrom,
  whatnowSwitches,
} from "../switches/drafting.ts";
import { protectionSwitches } from "../switches/protection.ts";
import { fail } from "../system/errors.ts";

function ordinal(help: string): Switch<number> {
  const read: Switch<number>["read"] = ({ spelling, argument = "" }) =>
    /^0*[1-9]\d{0,14}$/.test(argument)
      ? Number(argument)
      : fail(`bad argument ${spelling} ${argument}`);
  return { help, argument: "number", read };
}

export const forw = defineCommand({
  summary: "forward messages",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    annotate: drafting.annotate,
    ...draftFolderSwitches(),
    ...editorSwitches,
    filter: value("filterfile", "pass the messages through this mhl form", { origin: "nmh" }),
    form: drafting.form,
    format: toggle("pass the messages through mhl.forward", { minimum: 5, origin: "nmh" }),
    inplace: drafting.inplace,
    mime: toggle("enclose the messages as MIME parts", { origin: "nmh" }),
    digest: value("list", "make a digest for this mailing list"),
    issue: ordinal("the digest's issue; by default the next"),
    volume: ordinal("the digest's volume; by default the last one used"),
    ...whatnowSwitches,
    dashstuffing: toggle("put `- ` before lines that start with a dash", { origin: "nmh" }),
    ...versionAndHelp(),
    file: { ...drafting.file, origin: "nmh" },
    build: drafting.build,
    ...addressSwitches,
    subject: drafting.subject,
    fcc: drafting.fcc,
    width: drafting.width,
    attach: drafting.attach,
    tidy: { ...drafting.tidy, help: "decode the subject" },
    ...protectionSwitches,
  },
  async run({ switches, operands, given }, mh) {
    const defaults = { filter: undefined, mime: draftHabits(mh.dialect).forwardsAsMime };
    const inclusion = inclusionFrom(given, defaults, { standardFilter: "mhl.forward" });
    const digest = switches.digest ? nextDigest(mh, switches.digest, switches) : undefined;
    const originals = findOriginals(mh, operands, switches.file, "Unable to open");
    const attachTo = attacherOf(mh, switches.attach);
    const place = await placeForDraft(mh, switches);
    const path = await writeAnswer(mh, place, originals, switches, (readable) =>
      forward(mh, readable, switches, { ...inclusion, digest }),
    );
    attachTo(path);
    rememberOriginals(mh, originals);
    if (digest && originals.selection) rememberDigest(mh, digest);
    return handOver(mh, path, switches, { originals, relation: "Forwarded" });
  },
});

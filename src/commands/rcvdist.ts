import { fillForm } from "../drafts/form.ts";
import { readForm } from "../format/forms.ts";
import { readHeader } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import { redistributed, resentFields } from "../sending/post/redistribute.ts";
import { withSpool } from "../sending/post/spool.ts";
import { runPostproc } from "../sending/postproc.ts";
import { defineCommand } from "../switches/command.ts";
import { value, versionAndHelp } from "../switches/declare.ts";
import { borrowed, handedOn, postingSwitches } from "../switches/posting.ts";
import { fail } from "../system/errors.ts";

export const rcvdist = defineCommand({
  summary: "pass on a message that is arriving",
  usage: "[switches] [switches for postproc] address ...",
  switches: {
    form: value("formfile", "make the Resent- fields from this form", { minimum: 4 }),
    ...versionAndHelp(),
    ...borrowed(postingSwitches),
  },
  keepsUnknownSwitches: true,
  run({ switches, operands, given }, mh) {
    const unknown = operands.filter((word) => word.startsWith("-"));
    const addresses = operands.filter((word) => !word.startsWith("-")).join(", ");
    if (addresses === "") fail(`usage: ${mh.name} [switches] [switches for postproc] address ...`);
    const form = readForm(mh, switches.form ?? "rcvdistcomps");

    return withSpool(mh, async (spool) => {
      const original = spool.write(mh.stdin.chunks());
      const header = withSource(original, readHeader);
      const draft = fillForm(mh, form, { header, values: { addresses } });
      const path = spool.write(redistributed(original, resentFields(mh, draft)));
      const args = [...handedOn(given, postingSwitches), ...unknown, "-dist", path];
      return Math.min(await runPostproc(mh, args), 1);
    });
  },
});

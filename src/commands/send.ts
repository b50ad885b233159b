import { chooseDrafts } from "../compose/send/draft-choice.ts";
import { sendUnattended, startInBackground } from "../compose/send/push.ts";
import { sendDraft } from "../compose/send/send.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, toggle, versionAndHelp } from "../switches/declare.ts";
import { draftFolderSwitches } from "../switches/draft-folder.ts";
import { handedOn, posting, postingSwitches } from "../switches/posting.ts";

const nmh = { origin: "nmh" } as const;

export const send = defineCommand({
  summary: "send a message",
  usage: "[file] [switches]",
  switches: {
    ...posting("alias"),
    draft: flag("send the file called draft, without asking", nmh),
    ...draftFolderSwitches({ minimum: 6 }),
    ...posting("filter", "nofilter", "format"),
    forward: toggle("enclose the draft in the notice of a failed -push (the default)", nmh),
    ...posting("mime", "msgid"),
    push: toggle("send in the background, and report a failure by mail", nmh),
    ...posting("verbose", "watch", "width"),
    ...versionAndHelp(),
    ...postingSwitches,
    saslmech: { ...postingSwitches.saslmech, argument: "mechanism" },
    unattended: flag("be the background process of -push", { origin: "ours", hidden: true }),
  },
  async run({ switches, operands, given }, mh) {
    const drafts = await chooseDrafts(mh, switches, operands);
    const postSwitches = handedOn(given, postingSwitches);
    const again = [...postSwitches, "-nodraftfolder"];

    if (switches.push && switches.unattended) {
      for (const draft of drafts) await sendUnattended(mh, again, draft, switches);
    } else if (switches.push) {
      const forward = switches.forward === false ? "-noforward" : "-forward";
      startInBackground(mh, [...again, forward, "-push", "-unattended", ...drafts]);
    } else {
      let failures = 0;
      for (const draft of drafts) {
        if (!(await sendDraft(mh, draft, { ...switches, postSwitches }))) failures++;
      }
      return Math.min(failures, 1);
    }
    return 0;
  },
});

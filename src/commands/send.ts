import { chooseDrafts } from "../drafts/draft-choice.ts";
import { askInDraft } from "../drafts/protection.ts";
import { AT_PROMPT } from "../drafts/whatnow/session.ts";
import { sendUnattended, startInBackground } from "../sending/push.ts";
import { sendDraft } from "../sending/send.ts";
import { type Command, defineCommand } from "../switches/command.ts";
import { flag, type Switch, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { draftFolderSwitches } from "../switches/draft-folder.ts";
import { handedOn, posting, postingSwitches } from "../switches/posting.ts";
import { protectionSwitches } from "../switches/protection.ts";
import { fail } from "../system/errors.ts";

const nmh = { origin: "nmh" } as const;

const sending = defineCommand({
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
    ...protectionSwitches,
    unattended: flag("be the background process of -push", { origin: "ours", hidden: true }),
  },
  async run({ switches, operands, given }, mh) {
    const drafts = await chooseDrafts(mh, switches, operands);
    const postSwitches = handedOn(given, postingSwitches);
    const again = [...postSwitches, ...handedOn(given, protectionSwitches), "-nodraftfolder"];
    // If it cannot be sent now, it is not to be sent or uploaded in clear later.
    if (switches.encrypt) for (const draft of drafts) askInDraft(mh, draft, { encrypt: true });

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

export const send: Command = {
  ...sending,
  substitute: (_dialect, [first, ...args]) =>
    first === AT_PROMPT ? { command: sendAtPrompt, name: "send", args } : undefined,
};

const refuse = (): never => fail("usage: send [switches]");
const split: Switch<never> = { ...value("seconds", "refused", nmh), read: refuse };
const { forward, push, sasl, saslmech, snoop } = sending.switches;

/** nmh's What now? has its own list of switches, none of which can choose another draft. */
const sendAtPrompt = defineCommand({
  summary: "send the draft",
  usage: "[switches]",
  switches: {
    ...posting("alias", "filter", "nofilter", "format"),
    forward,
    ...posting("mime", "msgid"),
    push,
    split,
    ...posting("verbose", "watch", "width"),
    ...versionAndHelp(),
    ...posting("dashstuffing", "debug", "client", "server"),
    snoop: { ...snoop, hidden: true },
    ...draftFolderSwitches(),
    sasl,
    saslmech: { ...saslmech, argument: "" },
    ...posting("authservice", "user", "port", "tls", "initialtls", "notls", "certverify"),
    ...posting("sendmail", "mts", "messageid"),
    ...protectionSwitches,
  },
  run(invocation, mh) {
    if (invocation.operands.length > 1) refuse();
    const switches = {
      ...invocation.switches,
      draftfolder: false as const,
      draftmessage: undefined,
    };
    return sending.run({ ...invocation, switches }, mh);
  },
});

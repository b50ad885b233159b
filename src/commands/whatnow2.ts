import { draftFolder } from "../drafts/draft-location.ts";
import { draftInHand, firstStep, stepNamed } from "../drafts/whatnow/steps.ts";
import type { Mh } from "../profile/mh.ts";
import { defineCommand } from "../switches/command.ts";

const COMMANDS = [
  "commands are:",
  "edit [editor]",
  "list",
  "send [sendargs]",
  "delete",
  "display",
  "attach files",
  "alist",
  "detach anum",
  "refile +folder",
].map((line) => `  ${line}`);

export const whatnow2 = defineCommand({
  summary: "do one thing with the current draft",
  usage: "command",
  ownHelp: usage,
  switches: {},
  keepsUnknownSwitches: true,
  run({ operands: [verb, ...args] }, mh) {
    if (verb === undefined) return mh.env.mhdraft ? firstStep(mh, mh.env.mhdraft) : refuse(mh);
    const draft = draftInHand(mh);
    if (!draft) {
      const folder = draftFolder(mh);
      mh.stderr.line(folder ? `no current message in +${folder}` : "no current draft");
      return refuse(mh);
    }
    const step = stepNamed(verb);
    return step ? step(mh, draft, args) : refuse(mh);
  },
});

function usage({ name }: Mh): string[] {
  return [`Usage: ${name} command`, ...COMMANDS, "  -help", "  -Version"];
}

function refuse(mh: Mh): number {
  mh.stderr.line(usage(mh).join("\n"));
  return 1;
}

import { listFile } from "../compose/draft-actions.ts";
import {
  currentDraft,
  type DraftChoice,
  draftFile,
  draftFolder,
  selectDrafts,
} from "../compose/draft-location.ts";
import { sendUnattended, startInBackground } from "../compose/send/push.ts";
import { sendDraft } from "../compose/send/send.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { splitOperands } from "../store/folder-names.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, toggle, versionAndHelp } from "../switches/declare.ts";
import { draftFolderSwitches } from "../switches/draft-folder.ts";
import { handedOn, posting, postingSwitches } from "../switches/posting.ts";
import { attempt, Exit } from "../system/errors.ts";
import { access } from "../system/files.ts";
import { askAmong } from "../system/questions.ts";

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

async function chooseDrafts(
  mh: Mh,
  switches: DraftChoice & { draft?: boolean },
  operands: readonly string[],
): Promise<string[]> {
  const { draft, draftmessage, draftfolder } = switches;
  const words = [...(draft ? ["draft"] : []), ...(draftmessage ? [draftmessage] : []), ...operands];
  // What now? names its draft by the full path, whatever the profile says of draft folders.
  const arePaths = words.length > 0 && words.every((word) => /^\.{0,2}\//.test(word));
  if (!arePaths && (draftfolder || sendingHabits(mh.dialect).sendsMessages)) {
    const { folder = draftFolder(mh, switches), rest } = splitOperands(mh, words);
    if (folder !== undefined) return selectDrafts(mh, folder, rest);
  }

  const paths =
    words.length > 0
      ? words.map((word) => draftFile(mh, word))
      : [mh.env.mhdraft || currentDraft(mh, switches)];
  for (const path of paths) attempt(`unable to stat draft file ${path}`, () => access(path, 0));
  if (words.length === 0 && !mh.env.mhdraft) for (const path of paths) await confirmDraft(mh, path);
  return paths;
}

async function confirmDraft(mh: Mh, path: string): Promise<void> {
  for (;;) {
    const choice = askAmong(mh, `Use "${path}"? `, ["no", "yes", "list"]);
    if (choice === "yes") return;
    if (choice !== "list") throw new Exit(choice === "no" ? 0 : 1);
    await listFile(mh, path);
  }
}

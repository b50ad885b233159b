import { currentDraft, fromWorkingDirectory } from "../drafts/draft-location.ts";
import { askWhatNow } from "../drafts/whatnow/loop.ts";
import { defineCommand } from "../switches/command.ts";
import { value } from "../switches/declare.ts";
import { draftFolderSwitches } from "../switches/draft-folder.ts";
import { editorSwitches } from "../switches/drafting.ts";
import { fail } from "../system/errors.ts";

export const whatnow = defineCommand({
  summary: "edit a draft, and ask what to do with it",
  usage: "[switches] [file]",
  switches: {
    ...draftFolderSwitches(),
    ...editorSwitches,
    prompt: value("string", "ask with these words", { minimum: 4 }),
  },
  run({ switches, operands }, mh) {
    if (operands.length > 1) fail("only one draft at a time!");
    const named = operands[0] ?? mh.env.mhdraft;
    const draft = named ? fromWorkingDirectory(mh, named) : currentDraft(mh, switches);
    return askWhatNow(mh, draft, { ...switches, editor: switches.editor ?? mh.env.mheditor });
  },
});

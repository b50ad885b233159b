/** Which drafts `send` is to send. */
import { constants } from "node:fs";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { splitOperands } from "../store/folders/names.ts";
import { attempt, Exit } from "../system/errors.ts";
import { access, below } from "../system/files.ts";
import { askAmong } from "../system/terminal/questions.ts";
import { listFile } from "./draft-actions.ts";
import {
  currentDraft,
  type DraftChoice,
  draftFile,
  draftFolder,
  selectDrafts,
} from "./draft-location.ts";

export async function chooseDrafts(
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

  if (words.length > 0) return words.map((word) => existing(draftFile(mh, word)));
  if (mh.env.mhdraft) return [existing(below(mh.cwd, mh.env.mhdraft))];
  const path = existing(currentDraft(mh, switches));
  await confirmDraft(mh, path);
  return [path];
}

function existing(path: string): string {
  attempt(`unable to stat draft file ${path}`, () => access(path, constants.F_OK));
  return path;
}

async function confirmDraft(mh: Mh, path: string): Promise<void> {
  for (;;) {
    const choice = askAmong(mh, `Use "${path}"? `, ["no", "yes", "list"]);
    if (choice === "yes") return;
    if (choice !== "list") throw new Exit(choice === "no" ? 0 : 1);
    await listFile(mh, path);
  }
}

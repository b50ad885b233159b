import { folderHabits } from "../profile/habits/folders.ts";
import { currentFolder, folderPath, splitOperands } from "../store/folders/names.ts";
import { readFolder } from "../store/folders/open.ts";
import { ROOT } from "../store/folders/tree.ts";
import { resolveLists } from "../store/sequences/message-list.ts";
import { rememberMessages } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";

export const mhpath = defineCommand({
  summary: "print the paths of folders and messages",
  usage: "[+folder] [msgs] [switches]",
  switches: {},
  run({ operands }, mh) {
    const { folder: name = currentFolder(mh), rest: lists } = splitOperands(mh, operands);
    if (lists.length === 0) {
      const suffix = name === ROOT ? folderHabits(mh.dialect).rootSuffix : "";
      mh.stdout.line(folderPath(mh, name) + suffix);
      return;
    }
    const folder = readFolder(mh, name);
    const messages = resolveLists(mh, folder, lists, { allowsMissing: true });
    for (const number of messages) mh.stdout.line(folder.pathOf(number));
    rememberMessages(mh, { folder, messages });
  },
});

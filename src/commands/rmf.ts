import {
  currentFolder,
  inboxFolder,
  setCurrentFolder,
  splitOperands,
} from "../store/folders/names.ts";
import { checkRemovable, removeFolder } from "../store/folders/remove.ts";
import { defineCommand } from "../switches/command.ts";
import { toggle } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";
import { confirm } from "../system/terminal/questions.ts";

const usage = "[+folder] [switches]";

export const rmf = defineCommand({
  summary: "remove a folder",
  usage,
  switches: { interactive: toggle("ask first (the default if no folder is named)") },
  run({ switches, operands }, mh) {
    const { folder: named, rest } = splitOperands(mh, operands);
    if (rest.length > 0) fail(`usage: ${mh.name} ${usage}`);
    const name = named ?? currentFolder(mh);
    checkRemovable(mh, name);

    const { interactive = named === undefined } = switches;
    if (interactive && !confirm(mh, `Remove folder "${name}"? `)) return;
    if (!removeFolder(mh, name)) return;

    const isSubfolder = name.includes("/") && !/^[/.]/.test(name);
    const next = isSubfolder ? name.slice(0, name.lastIndexOf("/")) : inboxFolder(mh);
    if (currentFolder(mh) !== next) {
      mh.stdout.line(`[+${next} now current]`);
      setCurrentFolder(mh, next);
    }
  },
});

import { resolve } from "node:path";
import {
  currentFolder,
  folderPath,
  inboxFolder,
  setCurrentFolder,
  splitOperands,
} from "../store/folder-names.ts";
import { removeFolder } from "../store/remove-folder.ts";
import { defineCommand } from "../switches/command.ts";
import { toggle } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";
import { confirm } from "../system/questions.ts";

export const rmf = defineCommand({
  summary: "remove a folder",
  usage: "[+folder] [switches]",
  switches: { interactive: toggle("ask first (the default if no folder is named)") },
  run({ switches, operands }, mh) {
    const { folder: named, rest } = splitOperands(mh, operands);
    if (rest.length > 0) fail(`usage: ${mh.name} [+folder] [switches]`);
    const name = named ?? currentFolder(mh);
    const path = resolve(folderPath(mh, name));
    if (path === mh.cwd) fail("sorry, you can't remove the current working directory");
    if (path === resolve(mh.root))
      fail("sorry, you can't remove the directory that holds your mail");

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

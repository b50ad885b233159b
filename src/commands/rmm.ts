import { setCurrentFolder } from "../store/folder-names.ts";
import { removeMessages } from "../store/remove.ts";
import { parseRequest } from "../store/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { sets, toggle, value } from "../switches/declare.ts";

export const removalProgramSwitches = {
  rmmproc: value("program", "remove messages by running this program", { origin: "nmh" }),
  normmproc: sets("rmmproc", "", "ignore the profile's rmmproc", { origin: "nmh" }),
};

export const rmm = defineCommand({
  summary: "remove messages",
  usage: "[+folder] [msgs] [switches]",
  switches: { unlink: toggle("delete outright, keeping no backup"), ...removalProgramSwitches },
  async run({ switches, operands }, mh) {
    const request = parseRequest(mh, operands, { fallback: "cur" });
    await removeMessages(mh, request, switches);
    setCurrentFolder(mh, request.folder);
  },
});

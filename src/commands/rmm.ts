import { hasAccounts } from "../account/account.ts";
import { setCurrentFolder } from "../store/folders/names.ts";
import { removeMessages } from "../store/messages/remove.ts";
import { parseRequest } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { toggle } from "../switches/declare.ts";
import { removalProgramSwitches } from "../switches/filing.ts";

export const rmm = defineCommand({
  summary: "remove messages",
  usage: "[+folder] [msgs] [switches]",
  switches: { unlink: toggle("delete outright, keeping no backup"), ...removalProgramSwitches },
  async run({ switches, operands }, mh) {
    const request = parseRequest(mh, operands, { fallback: "cur" });
    if (hasAccounts(mh)) (await import("../sync/partings.ts")).noteParting(mh, request);
    await removeMessages(mh, request, switches);
    setCurrentFolder(mh, request.folder);
  },
});

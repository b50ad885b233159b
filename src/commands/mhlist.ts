import { listMessages } from "../parts/table-of-contents.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, toggle } from "../switches/declare.ts";
import { decryptSwitch, fileSwitch, partSwitches, preferenceSwitches } from "../switches/mime.ts";

export const mhlist = defineCommand({
  summary: "list the parts of MIME messages",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    headers: toggle("name the columns", { origin: "nmh" }),
    realsize: toggle("give each size after decoding", { origin: "nmh" }),
    verbose: toggle("add parameters and comments"),
    disposition: toggle("add each Content-Disposition", { origin: "nmh" }),
    file: fileSwitch,
    ...partSwitches,
    ...preferenceSwitches,
    changecur: toggle("make the last message current", { origin: "nmh" }),
    decrypt: decryptSwitch,
    json: flag("print one JSON object for each part", { origin: "ours" }),
  },
  run: ({ switches, operands }, mh) => listMessages(mh, operands, switches),
});

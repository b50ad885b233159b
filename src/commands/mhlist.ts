import { displayOn, harmless } from "../format/display.ts";
import { eachMessage, mimeInput } from "../format/mime/input.ts";
import { banner, jsonLines, listingLines } from "../format/mime/listing.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, toggle } from "../switches/declare.ts";
import { fileSwitch, partSwitches, preferenceSwitches } from "../switches/mime.ts";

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
    json: flag("print one JSON object for each part", { origin: "ours" }),
  },
  run({ switches, operands }, mh) {
    const input = mimeInput(mh, operands, switches);
    const display = displayOn(mh);
    if (switches.headers !== false && !switches.json) mh.stdout.line(banner(mh));
    const failures = eachMessage(mh, input.messages, switches, (message) => {
      if (switches.json) for (const line of jsonLines(message, switches)) mh.stdout.line(line);
      else for (const line of listingLines(mh, message, switches)) display(`${harmless(line)}\n`);
    });
    input.remember();
    return failures > 0 ? 1 : 0;
  },
});

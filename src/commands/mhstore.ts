import { clobberNamed } from "../format/mime/clobber.ts";
import { eachMessage, mimeInput, type ParsedMessage } from "../format/mime/input.ts";
import { reassemble } from "../format/mime/partials.ts";
import { Storer } from "../format/mime/storing.ts";
import { mimeHabits } from "../profile/habits/mime.ts";
import { defineCommand } from "../switches/command.ts";
import { fileOrDash, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { fileSwitch, partSwitches, preferenceSwitches } from "../switches/mime.ts";

const HIGHEST_STATUS = 255;

export const mhstore = defineCommand({
  summary: "store the parts of MIME messages in files",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    auto: toggle("use the file names that the message suggests"),
    verbose: toggle("say where each part went", { origin: "nmh" }),
    file: fileSwitch,
    outfile: value("outfile", "store in this file; - is standard output", {
      origin: "nmh",
      accepts: fileOrDash,
    }),
    ...partSwitches,
    ...preferenceSwitches,
    ...versionAndHelp(),
    clobber: value("always|auto|suffix|ask|never", "what to do if a file exists", {
      origin: "nmh",
    }),
  },
  run({ switches, operands }, mh) {
    const clobber = switches.clobber === undefined ? undefined : clobberNamed(switches.clobber);
    const input = mimeInput(mh, operands, switches);
    const storer = new Storer(mh, { ...switches, clobber });
    const reassembles = mimeHabits(mh.dialect).reassembles && switches.file === undefined;
    const pieces: ParsedMessage[] = [];
    const unread = eachMessage(mh, input.messages, switches, (message) => {
      if (reassembles && message.content.part.type === "message/partial") pieces.push(message);
      else storer.store(message);
    });
    input.remember();
    reassemble(storer, pieces);
    return Math.min(unread + storer.failures, HIGHEST_STATUS);
  },
});

import { clobberNamed } from "../parts/clobber.ts";
import { storeMessages } from "../parts/storer.ts";
import { defineCommand } from "../switches/command.ts";
import { fileOrDash, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { decryptSwitch, fileSwitch, partSwitches, preferenceSwitches } from "../switches/mime.ts";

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
    attachments: toggle("store only the attachments, under their own names", { origin: "ours" }),
    fetch: toggle("fetch what an external body refers to", { origin: "ours" }),
    reassemble: toggle("join the pieces of a message/partial", { origin: "ours" }),
    decrypt: decryptSwitch,
  },
  run({ switches, operands }, mh) {
    const clobber = switches.clobber === undefined ? undefined : clobberNamed(switches.clobber);
    return storeMessages(mh, operands, { ...switches, clobber });
  },
});

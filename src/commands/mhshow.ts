import { viewMessages } from "../reading/viewer.ts";
import { defineCommand } from "../switches/command.ts";
import { type Switches, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { formatProgramSwitches, pagerSwitches, screenSwitches } from "../switches/display.ts";
import { decryptSwitch, fileSwitch, partSwitches, preferenceSwitches } from "../switches/mime.ts";
import { readingSwitches } from "../switches/reading.ts";

const { tidy, quotes, links, open } = readingSwitches;

export const mhshow = defineCommand({
  summary: "show MIME messages",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    verbose: toggle("has no effect, as in nmh"),
    concat: toggle("show all parts under one pager"),
    textonly: toggle("mark parts that are not text, and run no viewer for them"),
    inlineonly: toggle("do the same for attachments that are not text"),
    file: fileSwitch,
    form: value("formfile", "lay out the header by this mhl form; mhl.null for none"),
    header: toggle("name each message above it"),
    headerform: value("formfile", "take that line from this file"),
    markform: value("formfile", "take the line before each part from this file"),
    ...partSwitches,
    ...preferenceSwitches,
    ...versionAndHelp(),
    tidy,
    quotes,
    links,
    open,
    ...handedOnByShow({ ...pagerSwitches, ...screenSwitches, ...formatProgramSwitches }),
    decrypt: decryptSwitch,
  },
  run: ({ switches, operands }, mh) => viewMessages(mh, operands, switches),
});

/** Left out of `-help`, and taking no abbreviation from the rest. */
function handedOnByShow<S extends Switches>(switches: S): S {
  const hidden = Object.entries(switches).map(([name, declaration]) => [
    name,
    { ...declaration, hidden: true, minimum: name.length },
  ]);
  return Object.fromEntries(hidden) as S;
}

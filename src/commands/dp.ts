import { chosenFormat } from "../format/forms.ts";
import { DATE_FORMAT, printSamples, textSample } from "../format/samples.ts";
import { defineCommand } from "../switches/command.ts";
import { count } from "../switches/declare.ts";
import { formSwitches } from "../switches/forms.ts";
import { fail } from "../system/errors.ts";

export const dp = defineCommand({
  summary: "parse dates",
  usage: "[switches] dates ...",
  switches: {
    ...formSwitches,
    width: count("columns", "cut lines at this width; 0 for no limit", { origin: "nmh" }),
  },
  run({ switches, operands }, mh) {
    if (operands.length === 0) fail(`usage: ${mh.name} [switches] dates ...`);
    const format = chosenFormat(mh, switches.form) ?? DATE_FORMAT;
    printSamples(mh, format, operands.map(textSample), switches.width);
  },
});

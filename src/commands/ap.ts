import { chosenFormat } from "../format/forms.ts";
import { ADDRESS_FORMAT, addressSamples, printSamples } from "../format/samples.ts";
import { defineCommand } from "../switches/command.ts";
import { count, toggle } from "../switches/declare.ts";
import { formSwitches } from "../switches/forms.ts";
import { fail } from "../system/errors.ts";

export const ap = defineCommand({
  summary: "parse addresses",
  usage: "[switches] addrs ...",
  switches: {
    ...formSwitches,
    width: count("columns", "cut lines at this width; 0 for no limit", { origin: "nmh" }),
    normalize: toggle("no effect, as in mmh: host names are never looked up", { origin: "mmh" }),
  },
  run({ switches, operands }, mh) {
    if (operands.length === 0) fail(`usage: ${mh.name} [switches] addrs ...`);
    const samples = operands.flatMap(addressSamples);
    printSamples(mh, chosenFormat(mh, switches.form) ?? ADDRESS_FORMAT, samples, switches.width);
    return Number(samples.some((sample) => sample.get("error") !== undefined));
  },
});

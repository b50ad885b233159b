import { chosenFormat, defaultScanFormat } from "../format/forms.ts";
import { dumpFormat } from "../format/mh-format/dump.ts";
import { defineCommand } from "../switches/command.ts";
import { formSwitches } from "../switches/forms.ts";
import { fail } from "../system/errors.ts";

export const fmtdump = defineCommand({
  summary: "show how a format is understood",
  usage: "[switches]",
  switches: formSwitches,
  run({ switches, operands }, mh) {
    if (operands.length > 1) fail("only one form at a time!");
    const choice = switches.form ?? { form: operands[0] };
    dumpFormat(mh, chosenFormat(mh, choice) ?? defaultScanFormat(mh));
  },
});

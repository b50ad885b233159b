import { firstStep, laterStep } from "../compose/whatnow/steps.ts";
import { defineCommand } from "../switches/command.ts";
import { fail } from "../system/errors.ts";

export const whatnow2 = defineCommand({
  summary: "do one thing with the current draft",
  usage: "command [arguments]",
  switches: {},
  keepsUnknownSwitches: true,
  run({ operands: [verb, ...args] }, mh) {
    if (verb !== undefined) return laterStep(mh, verb, args);
    return firstStep(mh, mh.env.mhdraft || fail(`usage: ${mh.name} command [arguments]`));
  },
});

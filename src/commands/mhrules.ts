import { applyRules, describeRuling, matchRules, readRules } from "../delivery/rules/rules.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { toggle } from "../switches/declare.ts";

export const mhrules = defineCommand({
  summary: "file messages by your rules",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    dryrun: toggle("show what would be done, and do nothing"),
    verbose: toggle("show what was done (the default on a terminal)"),
  },
  async run({ switches: { dryrun = false, verbose }, operands }, mh) {
    const rules = readRules(mh);
    const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "all" }));
    const chosen = [{ folder: selection.folder.name, messages: selection.messages }];
    if (!dryrun) rememberSelection(mh, selection);
    const rulings = dryrun ? matchRules(mh, rules, chosen) : await applyRules(mh, rules, chosen);
    if (dryrun || (verbose ?? mh.stdout.isTerminal)) {
      for (const ruling of rulings) mh.stdout.line(describeRuling(ruling));
    }
  },
});

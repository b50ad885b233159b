import { displayOn } from "../format/display.ts";
import { createScanner } from "../format/scan-line.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { count, value } from "../switches/declare.ts";

export const scan = defineCommand({
  summary: "list messages, one a line",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    form: value("formatfile", "take the format from this file"),
    format: value("string", "use this format", { minimum: 5 }),
    width: count("columns", "cut lines at this width; 0 for no limit"),
  },
  run({ switches, operands }, mh) {
    const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "all" }));
    const { folder, messages } = selection;
    const scanner = createScanner(mh, switches);
    const display = displayOn(mh);
    rememberSelection(mh, selection);
    for (const number of messages) {
      const facts = { number, folder: folder.name, isCurrent: number === folder.sequences.cur };
      display(scanner(folder.pathOf(number), facts) ?? "");
    }
  },
});

/** The switches that say how messages are removed, and how they are packed. */
import { sets, value } from "./declare.ts";

export const removalProgramSwitches = {
  rmmproc: value("program", "remove messages by running this program", { origin: "nmh" }),
  normmproc: sets("rmmproc", "", "ignore the profile's rmmproc", { origin: "nmh" }),
};

export const mailboxFormatSwitches = {
  mbox: sets("format", "mbox", "separate messages by From lines (the default)", { origin: "nmh" }),
  mmdf: sets("format", "mmdf", "separate messages by lines of Ctrl-A", { origin: "nmh" }),
  mboxrd: sets("format", "mboxrd", "as -mbox, but so that inc -mboxrd restores every byte", {
    origin: "ours",
  }),
};

import { filingHabits } from "../profile/habits/filing.ts";
import { mailboxPath } from "../store/drops/location.ts";
import { messageSources, writeMailbox } from "../store/mailbox.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { fileOrDash, list, sets } from "../switches/declare.ts";
import { Exit, fail } from "../system/errors.ts";
import { exists } from "../system/files.ts";
import { confirm } from "../system/questions.ts";

export const mailboxFormatSwitches = {
  mbox: sets("format", "mbox", "separate messages by From lines (the default)", { origin: "nmh" }),
  mmdf: sets("format", "mmdf", "separate messages by lines of Ctrl-A", { origin: "nmh" }),
  mboxrd: sets("format", "mboxrd", "as -mbox, but so that inc -mboxrd restores every byte", {
    origin: "ours",
  }),
};

export const packf = defineCommand({
  summary: "copy messages into one mailbox file",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    file: list("name", "append to this file, or - for standard output", {
      origin: "nmh",
      accepts: fileOrDash,
    }),
    ...mailboxFormatSwitches,
  },
  run({ switches: { file = [], format = "mbox" }, operands }, mh) {
    const [name = filingHabits(mh.dialect).packedFile, another] = file;
    if (another !== undefined) fail("only one file at a time!");
    const path = mailboxPath(mh, name);
    if (path !== "-" && !exists(path) && !confirm(mh, `Create file "${path}"? `)) throw new Exit(1);

    const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "all" }));
    let status = 0;
    const messages = messageSources(selection, (problem) => {
      mh.warn(problem);
      status = 1;
    });
    writeMailbox(mh, path, messages, format);
    rememberSelection(mh, selection, { cur: selection.messages.first });
    return status;
  },
});

import { deliveryHabits } from "../profile/habits/delivery.ts";
import { messageSources, writeMailbox } from "../store/mailbox.ts";
import { mailboxPath } from "../store/maildrop.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { fileOrDash, once, value } from "../switches/declare.ts";
import { mailboxFormatSwitches } from "../switches/filing.ts";
import { Exit } from "../system/errors.ts";
import { exists } from "../system/files.ts";
import { confirm } from "../system/terminal/questions.ts";

export const packf = defineCommand({
  summary: "copy messages into one mailbox file",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    file: once(
      value("name", "append to this file, or - for standard output", {
        origin: "nmh",
        accepts: fileOrDash,
      }),
      "only one file at a time!",
    ),
    ...mailboxFormatSwitches,
  },
  run({ switches: { file, format = "mbox" }, operands }, mh) {
    const path = mailboxPath(mh, file ?? deliveryHabits(mh.dialect).packedFile);
    if (path !== "-" && !exists(path) && !confirm(mh, `Create file "${path}"? `)) throw new Exit(1);

    const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "all" }));
    let status = 0;
    const messages = messageSources(mh, selection, (problem) => {
      mh.warn(problem);
      status = 1;
    });
    writeMailbox(mh, path, messages, format);
    rememberSelection(mh, selection, { cur: selection.messages.first });
    return status;
  },
});

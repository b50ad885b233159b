import { deliveryHabits } from "../profile/habits/delivery.ts";
import { isFolderWord } from "../store/folders/names.ts";
import { messageSources, writeMailbox } from "../store/mailbox.ts";
import { mailboxPath } from "../store/maildrop.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { fileOrDash, flag, once, value } from "../switches/declare.ts";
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
    patches: flag("print the newest patch series of the conversation, for git am", {
      origin: "ours",
    }),
  },
  async run({ switches: { file, patches, format }, operands }, mh) {
    const path = mailboxPath(mh, file ?? (patches ? "-" : deliveryHabits(mh.dialect).packedFile));
    if (path !== "-" && !exists(path) && !confirm(mh, `Create file "${path}"? `)) throw new Exit(1);

    const named = selectMessages(mh, parseRequest(mh, operands, { fallback: "all" }));
    const isNamed = !operands.every(isFolderWord);
    const series = patches && (await import("../search/patches.ts")).patchesOf(mh, named, isNamed);
    const selection = series ? { ...named, messages: MessageSet.of(series) } : named;
    let status = 0;
    const messages = messageSources(
      mh,
      series ? { ...named, messages: series } : named,
      (problem) => {
        mh.warn(problem);
        status = 1;
      },
    );
    writeMailbox(mh, path, messages, format ?? (patches ? "git" : "mbox"));
    rememberSelection(mh, selection, { cur: selection.messages.first });
    return status;
  },
});

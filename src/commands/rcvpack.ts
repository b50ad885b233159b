import { withInputSource } from "../message/input-source.ts";
import { deliveryHabits } from "../profile/habits/delivery.ts";
import { writeMailbox } from "../store/mailbox.ts";
import { defineCommand } from "../switches/command.ts";
import { mailboxFormatSwitches } from "../switches/filing.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";

const usage = "[switches] file";

export const rcvpack = defineCommand({
  summary: "append the message on standard input to a mailbox file",
  usage,
  switches: mailboxFormatSwitches,
  run({ switches: { format = "mbox" }, operands: [file, another] }, mh) {
    if (another !== undefined) fail("only one file at a time!");
    if (!file && !deliveryHabits(mh.dialect).rcvpackMayPrint) fail(`${mh.name} ${usage}`);
    const path = file ? below(mh.cwd, file) : "-";
    withInputSource(mh, (message) => writeMailbox(mh, path, [message], format));
  },
});

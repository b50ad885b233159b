import { mailContent } from "../sending/mail-files.ts";
import { defineCommand } from "../switches/command.ts";
import { toggle, value } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";

export const viamail = defineCommand({
  summary: "mail standard input as binary data",
  usage: "[switches]",
  switches: {
    to: value("mailpath", "the recipients"),
    from: value("mailpath", "the sender"),
    subject: value("subject", "the subject"),
    parameters: value("arguments", "parameters for the Content-Type, such as type=tar"),
    description: value("text", "the Content-Description"),
    comment: value("text", "a comment for the Content-Type"),
    verbose: toggle("have post report its progress"),
  },
  run({ switches }, mh) {
    const to = switches.to ?? fail('missing -viamail "mailpath" switch');
    return mailContent(mh, { ...switches, to }, mh.stdin.chunks());
  },
});

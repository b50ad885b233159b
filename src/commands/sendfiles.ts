import { sendingHabits } from "../profile/habits/sending.ts";
import { localMailbox } from "../profile/identity.ts";
import { sendArchive } from "../sending/archive.ts";
import { sendAttached } from "../sending/mail-files.ts";
import { defineCommand } from "../switches/command.ts";
import { sets, value } from "../switches/declare.ts";

const nmh = { origin: "nmh" } as const;

const USAGE = [
  "[switches] -to recipient -subject subject file1 [file2 ...]",
  "  or",
  "       sendfiles [switches] recipient subject file1 [file2 ...]",
].join("\n");

const SYNOPSES = [
  "  -compress [bzip2 | compress | gzip | lzma | none]",
  "  -from <sender>",
  "  -version",
  "  -help",
  "  Can use PERSON environment variable instead of -from switch.",
];

export const sendfiles = defineCommand({
  summary: "mail files and directories",
  usage: USAGE,
  synopses: SYNOPSES,
  switches: {
    compress: value("method", "compress with bzip2, compress, gzip, lzma or none", nmh),
    from: value("sender", "the sender, by default $PERSON or your own mailbox", nmh),
    to: value("recipient", "the recipient", nmh),
    subject: value("subject", "the subject", nmh),
    gzip: sets("compress", "gzip", "the same as -compress gzip", nmh),
    none: sets("compress", "none", "the same as -compress none", nmh),
  },
  run({ switches, operands }, mh) {
    const files = [...operands];
    const { to = files.shift(), subject = files.shift(), compress } = switches;
    const archives = compress !== undefined || sendingHabits(mh.dialect).archivesFiles;
    if (to === undefined || subject === undefined || files.length === 0) {
      if (archives)
        mh.stdout.line([`Usage: ${mh.name} ${USAGE}`, "  switches are:", ...SYNOPSES].join("\n"));
      else mh.stderr.line(`usage: ${mh.name} RECIPIENT SUBJECT FILES...`);
      return 1;
    }
    if (archives) {
      const from = switches.from ?? (mh.env.PERSON || localMailbox(mh));
      return sendArchive(mh, { to, subject, from }, files, compress);
    }
    mh.stderr.line(`Recipient: ${to}\nSubject:   ${subject}\nFiles:     ${files.join(" ")}`);
    return sendAttached(mh, { to, subject, from: switches.from }, files);
  },
});

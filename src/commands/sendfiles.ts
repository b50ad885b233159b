import { fileData } from "../compose/mime/content.ts";
import { type ParcelLabels, postParcel, sendAttached } from "../compose/parcel.ts";
import { buildingHabits } from "../profile/habits/building.ts";
import { localMailbox } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { defineCommand } from "../switches/command.ts";
import { sets, value } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";
import { below, withFile } from "../system/files.ts";
import { findProgram, runProgram } from "../system/programs.ts";
import { withTemporaryDirectory } from "../system/temporary.ts";

/** Each compressor, in order of preference, with the command that undoes its work. */
const EXPANDERS = new Map([
  ["gzip", "gzip -cd"],
  ["bzip2", "bzcat"],
  ["lzma", "lzma -cd"],
  ["compress", "uncompress -c"],
  ["none", "cat"],
]);

const nmh = { origin: "nmh" } as const;

export const sendfiles = defineCommand({
  summary: "mail files and directories",
  usage: [
    "[switches] -to recipient -subject subject file1 [file2 ...]",
    "  or",
    "       sendfiles [switches] recipient subject file1 [file2 ...]",
  ].join("\n"),
  synopses: [
    "  -compress [bzip2 | compress | gzip | lzma | none]",
    "  -from <sender>",
    "  -version",
    "  -help",
    "  Can use PERSON environment variable instead of -from switch.",
  ],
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
    if (to === undefined || subject === undefined || files.length === 0) {
      fail("a recipient, a subject and at least one file are needed");
    }
    if (compress !== undefined || buildingHabits(mh.dialect).archivesFiles) {
      const from = switches.from ?? (mh.env.PERSON || localMailbox(mh));
      return sendArchive(mh, { to, subject, from }, files, compress ?? installedCompressor(mh));
    }
    mh.stderr.line(`Recipient: ${to}\nSubject:   ${subject}\nFiles:     ${files.join(" ")}`);
    return sendAttached(mh, { to, subject, from: switches.from }, files);
  },
});

function installedCompressor(mh: Mh): string {
  return [...EXPANDERS.keys()].find((program) => findProgram(mh, program)) ?? "none";
}

function sendArchive(
  mh: Mh,
  labels: ParcelLabels,
  files: string[],
  method: string,
): Promise<number> {
  const expander = EXPANDERS.get(method) ?? fail(`unknown compression method "${method}"`);
  const parameters = method === "none" ? "type=tar" : `type=tar; x-conversions=${method}`;
  const comment = `extract with ${expander} | tar xvpf -`;

  return withTemporaryDirectory(mh, (scratch) => {
    const outputOf = (argv: [string, ...string[]], stdin?: number): string => {
      const path = below(scratch, argv[0]);
      const status = withFile(path, "wx", (stdout) => runProgram(mh, argv, { stdin, stdout }));
      return status === 0 ? path : fail(`${argv[0]} exited ${status}, so nothing was sent`);
    };
    const archive = outputOf(["tar", "cvf", "-", "--", ...files]);
    const packed =
      method === "none" ? archive : withFile(archive, "r", (fd) => outputOf([method, "-c"], fd));
    const data = fileData(packed, "unable to read the archive");
    return postParcel(mh, { ...labels, parameters, comment, verbose: true }, data());
  });
}

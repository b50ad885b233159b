import { constants } from "node:fs";
import { isUtf8Label } from "../message/charsets.ts";
import type { Mh } from "../profile/mh.ts";
import { mimeProfile } from "../profile/mime-entries.ts";
import { fixFiles, type Target } from "../repair/files.ts";
import type { RepairOptions } from "../repair/job.ts";
import { isFolderWord } from "../store/folders/names.ts";
import { removalProgram } from "../store/messages/remove.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { fileOrDash, list, sets, type SwitchValues, toggle, value } from "../switches/declare.ts";
import { removalProgramSwitches } from "../switches/filing.ts";
import { attempt, describeError, fail } from "../system/errors.ts";
import { access, below, isDirectory } from "../system/files.ts";
import { library } from "../system/libraries.ts";

const switches = {
  decodetext: value("8bit|7bit|binary", "decode base64 and quoted-printable text as far as this"),
  nodecodetext: sets("decodetext", "", "leave text encoded"),
  decodetypes: value("", "decode these types, separated by commas"),
  decodeheaderfieldbodies: value("charset", "decode the encoded words of fields into this charset"),
  nodecodeheaderfieldbodies: sets("decodeheaderfieldbodies", "", "leave fields encoded"),
  crlflinebreaks: toggle("keep the CRs of text that is not encoded"),
  textcharset: value("", "convert text/plain parts to this charset"),
  notextcharset: sets("textcharset", "", "leave charsets as they are"),
  reformat: toggle("give HTML and other text a text/plain alternative"),
  replacetextplain: toggle("make that alternative even where there is one"),
  fixboundary: toggle("correct a boundary parameter that matches nothing"),
  fixcte: toggle("correct the transfer encoding of a multipart or a message"),
  checkbase64: toggle("make a part of a plain footer that follows base64"),
  fixtype: list("mimetype", "relabel parts of this type by what they hold"),
  file: value("file", "fix this file, or with - standard input", { accepts: fileOrDash }),
  outfile: value("file", "write here, or with - to standard output", { accepts: fileOrDash }),
  ...removalProgramSwitches,
  changecur: toggle("make the last message the current one"),
  verbose: toggle("report each change"),
};

type Options = SwitchValues<typeof switches>;

export const mhfixmsg = defineCommand({
  summary: "decode and repair MIME messages",
  usage: "[+folder] [msgs] [switches]",
  switches,
  run({ switches, operands }, mh) {
    const options = repairOptions(switches);
    const disposal = { outfile: switches.outfile, rmmproc: removalProgram(mh, switches) };
    const profile = mimeProfile(mh);
    return fixFiles({ ...mh, profile }, targetsOf(mh, switches, operands), options, disposal);
  },
});

function targetsOf(mh: Mh, switches: Options, operands: readonly string[]): Target[] {
  const isPath = (word: string): boolean => word.startsWith("/");
  const [file = switches.file, ...others] = operands.filter(isPath);
  if (others.length > 0) fail("only one file at a time!");
  if (file !== undefined) {
    const namesMessages = operands.some((word) => !isPath(word) && !isFolderWord(word));
    if (namesMessages) fail("cannot specify msg and file at same time!");
    return [file === "-" ? { name: "standard input" } : fileTarget(mh, below(mh.cwd, file))];
  }
  const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
  const { folder, messages } = selection;
  rememberSelection(mh, selection, switches.changecur === false ? {} : { cur: messages.last });
  return Array.from(messages, (number) => ({ name: String(number), path: folder.pathOf(number) }));
}

function fileTarget(mh: Mh, path: string): Target {
  try {
    attempt(`unable to stat ${path}`, () => access(path, constants.F_OK));
    return isDirectory(path) ? fail(`${path} is a directory`) : { name: path, path };
  } catch (error) {
    mh.warn(describeError(error));
    return fail(`unable to parse message from file ${path}`);
  }
}

function repairOptions(switches: Options): RepairOptions {
  const { decodetext = "8bit", decodetypes = "text,application/ics", fixtype = [] } = switches;
  const width = (["7bit", "8bit", "binary"] as const).find(
    (each) => each === decodetext.toLowerCase(),
  );
  if (decodetext !== "" && !width) fail("invalid argument to -decodetext");
  for (const type of fixtype) {
    if (/^(?:multipart|message)\//i.test(type)) fail(`-fixtype ${type} not allowed`);
    if (!type.includes("/")) fail("-fixtype requires type/subtype");
  }
  return {
    crlflinebreaks: true,
    reformat: true,
    replacetextplain: false,
    fixboundary: true,
    fixcte: true,
    checkbase64: true,
    verbose: false,
    ...switches,
    decodetext: width,
    decodetypes: decodetypes.toLowerCase().split(/\s*,\s*/),
    fixtypes: fixtype.map((type) => type.toLowerCase()),
    textcharset: knownCharset(switches.textcharset),
    headerCharset: knownCharset(switches.decodeheaderfieldbodies),
  };
}

function knownCharset(charset: string | undefined): string | undefined {
  if (!charset || isUtf8Label(charset)) return charset || undefined;
  const iconv = library.iconv();
  // Mail's lines and delimiters are in ASCII, which rules out such as UTF-16.
  const isUsable =
    iconv.encodingExists(charset) && iconv.encode("a+\n", charset).toString() === "a+\n";
  return isUsable ? charset : fail(`Can't convert to ${charset}`);
}

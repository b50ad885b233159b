import { closeSync } from "node:fs";
import { basename, dirname } from "node:path";
import { type Build, type BuildOptions, buildMessage } from "../building/build.ts";
import { clearTextFor } from "../crypto/view.ts";
import { readHeader } from "../message/header.ts";
import { withInputSource } from "../message/input-source.ts";
import { LONGEST_LEGAL_LINE } from "../message/mime/survey.ts";
import { chunksOf, fileSource, type Source } from "../message/source.ts";
import { buildingHabits } from "../profile/habits/building.ts";
import type { Mh } from "../profile/mh.ts";
import { mimeProfile } from "../profile/mime-entries.ts";
import { replaceWithBackup } from "../store/messages/replace.ts";
import { defineCommand, type Given } from "../switches/command.ts";
import {
  flag,
  sets,
  type SwitchValues,
  toggle,
  value,
  versionAndHelp,
} from "../switches/declare.ts";
import { attempt, fail } from "../system/errors.ts";
import { below, open } from "../system/files.ts";
import { withTemporaryDirectory } from "../system/temporary.ts";

const nmh = { origin: "nmh" } as const;

const switches = {
  auto: toggle("leave a MIME message alone, and take no line as a directive", nmh),
  directives: toggle("take lines that start with # as directives", nmh),
  headers: toggle("put a heading above the listing", nmh),
  list: toggle("list the parts of the new message", nmh),
  realsize: toggle("list the sizes of the parts when decoded", nmh),
  rfc934mode: toggle("make digests that an RFC 934 reader can burst", nmh),
  verbose: toggle("show the commands that are run, and list parameters"),
  disposition: toggle("list each part's disposition", nmh),
  contentid: toggle("give parts a Content-ID", nmh),
  headerencoding: value("encoding-algorithm", "encode fields as base64, quoted or utf-8", nmh),
  autoheaderencoding: sets("headerencoding", "", "encode each field in the shorter way", nmh),
  maxunencoded: value("", "encode text with a line longer than this many bytes", nmh),
  ...versionAndHelp(),
  dist: flag("encode only the header, for dist", nmh),
  stdin: flag("build from standard input to standard output", { name: "", hidden: true }),
};

type Options = SwitchValues<typeof switches>;

export const mhbuild = defineCommand({
  summary: "turn a draft into a MIME message",
  usage: "[switches] file",
  switches,
  run({ switches, operands, given }, mh) {
    const options = buildOptions(mh, switches, given);
    const files = switches.stdin ? [...operands, "-"] : operands;
    if (files.length > 1) fail("only one composition file allowed");
    const name = files[0] ?? fail(`need to specify a ${mh.name} composition file`);

    return withTemporaryDirectory(mh, async (scratch) => {
      const build = { mh: { ...mh, profile: mimeProfile(mh, "MHBUILD") }, options, name, scratch };
      if (switches.stdin) {
        withInputSource(mh, (draft) => filter(build, draft));
        return;
      }
      const path = below(mh.cwd, name);
      const isRebuilt = await rebuild(build, path);
      if (!isRebuilt || !switches.list) return;
      (await import("../building/table-of-contents.ts")).listBuilt(mh, path, switches);
    });
  },
});

function filter(build: Build, draft: Source): void {
  for (const chunk of buildMessage(build, draft) ?? chunksOf(draft)) build.mh.stdout.write(chunk);
}

async function rebuild(build: Build, path: string): Promise<boolean> {
  const { backupPrefix } = buildingHabits(build.mh.dialect);
  const backup = below(dirname(path), `${backupPrefix}${basename(path)}.orig`);
  const fd = attempt(`unable to open for reading ${build.name}`, () => open(path, "r"));
  try {
    const file = fileSource(fd);
    // The draft is read while the message is written, and a failure should name the right one.
    const read: Source["read"] = (start, length) =>
      attempt(`unable to read ${build.name}`, () => file.read(start, length));
    const draft = { size: file.size, read };
    const inClear = await clearTextFor(build.mh, readHeader(draft));
    const message = buildMessage({ ...build, inClear }, draft);
    if (message) await replaceWithBackup(path, message, backup);
    return message !== undefined;
  } finally {
    closeSync(fd);
  }
}

function buildOptions(mh: Mh, switches: Options, given: readonly Given[]): BuildOptions {
  const { auto = false, maxunencoded } = switches;
  // The -auto that `send` gives overrides a -directives in the profile.
  const lastWord = given.findLast(({ name = "" }) => /^(auto|(no)?directives)$/.test(name));
  return {
    auto,
    dist: switches.dist ?? false,
    directives: lastWord?.name === "auto" ? !auto : (switches.directives ?? true),
    contentIds: switches.contentid ?? true,
    rfc934: switches.rfc934mode ?? false,
    verbose: switches.verbose === true && !switches.stdin,
    longestUnencoded:
      maxunencoded === undefined
        ? buildingHabits(mh.dialect).longestUnencoded
        : lineLength(maxunencoded),
    headerEncoding:
      headerEncoding(switches.headerencoding ?? "") ?? buildingHabits(mh.dialect).wordEncoding,
  };
}

function lineLength(word: string): number {
  if (!/^0*[1-9]\d*$/.test(word)) fail(`Invalid argument for -maxunencoded: ${word}`);
  if (Number(word) > LONGEST_LEGAL_LINE) fail(`limit of -maxunencoded is ${LONGEST_LEGAL_LINE}`);
  return Number(word);
}

function headerEncoding(word: string): BuildOptions["headerEncoding"] {
  if (word === "") return undefined;
  if ("base64".startsWith(word)) return "B";
  if ("quoted-printable".startsWith(word)) return "Q";
  return "utf-8".startsWith(word) ? "utf-8" : fail(`${word} unknown encoding algorithm`);
}

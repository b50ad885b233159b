import { dirname } from "node:path";
import { type Entry, formatEntries } from "../profile/entries.ts";
import { folderHabits } from "../profile/habits/folders.ts";
import type { Mh } from "../profile/mh.ts";
import { readEntries } from "../profile/profile.ts";
import { MODERN_ENTRY } from "../profile/style.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, versionAndHelp } from "../switches/declare.ts";
import { attempt, Exit, fail } from "../system/errors.ts";
import { below, exists, makeDirectory, replaceFile } from "../system/files.ts";
import { ask, askYesOrNo } from "../system/terminal/questions.ts";

const STANDARD_PATH = "Mail";

export const installMh = defineCommand({
  summary: "create a profile and a mail directory",
  usage: "[switches]",
  switches: {
    auto: flag("take the standard answers without asking"),
    ...versionAndHelp(),
    check: flag("only tell, by the exit status, whether there is a profile", { minimum: 1 }),
  },
  needsNoProfile: true,
  run({ switches, operands: [operand] }, mh) {
    if (operand !== undefined) fail(`${operand} is invalid argument`);
    const isInstalled = exists(mh.profile.path);
    if (switches.check) return isInstalled ? 0 : 1;
    if (isInstalled) fail("You already have an nmh profile, use an editor to modify it");

    const path = switches.auto ? standardPath(mh) : askForPath(mh);
    const root = below(mh.home, path);
    if (exists(root)) mh.stdout.line(`[Using existing directory]`);
    else if (!switches.auto && !askYesOrNo(mh, `"${path}" doesn't exist; Create it? `)) return 1;
    const isModern = !switches.auto && wantsModern(mh);
    install(mh, path, isModern ? [MODERN_ENTRY] : []);
    return 0;
  },
});

function standardPath(mh: Mh): string {
  mh.stdout.line("I'm going to create the standard nmh path for you.");
  return STANDARD_PATH;
}

function askForPath(mh: Mh): string {
  const standard = below(mh.home, STANDARD_PATH);
  if (askYesOrNo(mh, "Do you want help? ")) {
    mh.stdout.line(`
MH keeps each message in a file, and each folder in a directory. All the folders
go in one directory, usually ${standard}. Its name will be written to
${mh.profile.path}, where you can add further settings later.
`);
  }
  if (exists(standard)) {
    mh.stdout.line(`You already have the standard nmh directory "${standard}".`);
    if (askYesOrNo(mh, "Do you want to use it for nmh? ")) return STANDARD_PATH;
  } else if (askYesOrNo(mh, `Do you want the standard nmh path "${standard}"? `)) {
    return STANDARD_PATH;
  }
  const isBelowHome = askYesOrNo(mh, "Do you want a path below your login directory? ");
  const path = ask(
    mh,
    isBelowHome ? `What is the path?  ${mh.home}/` : "What is the whole path?  /",
  );
  if (!path) throw new Exit(1);
  return isBelowHome ? path : `/${path}`;
}

/** Asked last, so that a script with nmh's answers runs out of input, and gets nmh's profile. */
function wantsModern(mh: Mh): boolean {
  return askYesOrNo(mh, "Do you want the modern style, which is easier to read? ");
}

export function install(mh: Mh, path: string, extras: readonly Entry[]): void {
  const root = below(mh.home, path);
  const context = mh.directory === mh.root ? below(root, "context") : mh.context.path;
  const basics = folderHabits(mh.dialect).firstProfile(path);
  const siteFile = below(mh.siteDirectory, "mh.profile");
  const entries = [...basics];
  for (const entry of [...(exists(siteFile) ? readEntries(siteFile) : []), ...extras]) {
    const isSet = mh.profile.extendedBy(entries).get(entry.name) !== undefined;
    if (!isSet || entry.name.startsWith("#")) entries.push(entry);
  }
  const create = (file: string, text: string): void =>
    attempt(`unable to write ${file}`, () => {
      makeDirectory(dirname(file), mh.profile.folderMode);
      if (!exists(file)) replaceFile(file, text);
    });

  attempt(`unable to create ${root}`, () => makeDirectory(root, mh.profile.folderMode));
  create(context, "Current-Folder: inbox\n");
  create(mh.profile.path, formatEntries(entries));
}

import { hasAccounts } from "../account/account.ts";
import { locateDraft } from "../drafts/draft-location.ts";
import { messageHabits } from "../profile/habits/messages.ts";
import type { Mh } from "../profile/mh.ts";
import { runUserProgram } from "../profile/procs.ts";
import { ensureFolder } from "../store/folders/create.ts";
import { folderNamed, folderPath, isFolderWord, setCurrentFolder } from "../store/folders/names.ts";
import { refileFiles, refileMessages } from "../store/messages/refile.ts";
import { removalProgram, removeThrough } from "../store/messages/remove.ts";
import { isStream, withStreamsSaved } from "../store/messages/streams.ts";
import { parseRequest, pinned, selectMessages } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, list, once, type SwitchValues, toggle, value } from "../switches/declare.ts";
import { removalProgramSwitches } from "../switches/filing.ts";
import { attempt, fail } from "../system/errors.ts";
import { below, exists, unlink } from "../system/files.ts";

const switches = {
  draft: flag("file the draft, or the current one of the draft folder", { origin: "nmh" }),
  link: toggle("leave the originals where they are"),
  preserve: toggle("keep each message's number where it is free", { origin: "nmh" }),
  retainsequences: toggle("put the messages in the same sequences there", { origin: "nmh" }),
  unlink: toggle("keep no backup of the originals", { origin: "nmh" }),
  src: once(
    value("+folder", "take the messages from this folder"),
    "only one source folder at a time!",
  ),
  file: list("file", "file this file in place of messages"),
  ...removalProgramSwitches,
};

type Options = SwitchValues<typeof switches>;

export const refile = defineCommand({
  summary: "file messages in other folders",
  usage: "[msgs] [switches] +folder ...",
  switches,
  run({ switches, operands }, mh) {
    const { src, file = [] } = switches;
    const named = operands.filter(isFolderWord).map((word) => folderNamed(mh, word));
    const destinations = [...new Map(named.map((name) => [folderPath(mh, name), name])).values()];
    if (destinations.length === 0) fail("no folder specified");

    const lists = operands.filter((word) => !isFolderWord(word));
    const files = file.map((name) => below(mh.cwd, name));
    if (switches.draft) files.unshift(locateDraft(mh, {}, "cur").path);
    const source = src === undefined ? [] : [isFolderWord(src) ? src : `+${src}`];
    const messages = [...source, ...lists];
    if (files.length === 0) return moveMessages(mh, messages, destinations, switches);
    if (messages.length > 0) fail(messageHabits(mh.dialect).wording.fileAndMessages);
    return moveFiles(mh, files, destinations, switches);
  },
});

async function moveMessages(
  mh: Mh,
  operands: readonly string[],
  destinations: readonly string[],
  options: Options,
): Promise<void> {
  const habits = messageHabits(mh.dialect);
  const asked = parseRequest(mh, operands, { fallback: "cur" });
  // A bad message list must not leave a new folder behind.
  const selection = selectMessages(mh, asked);
  // Mail may arrive while the user is asked about a new folder.
  const mayAsk = destinations.some((name) => !exists(folderPath(mh, name)));
  const request = mayAsk ? pinned(selection) : asked;
  for (const name of destinations) ensureFolder(mh, name);

  const program = options.link ? undefined : removalProgram(mh, options);
  const ownRemoval = habits.backsUpRefiled && !options.unlink ? "backUp" : "unlink";
  const removal = program ? "leave" : ownRemoval;
  const { retainsequences } = options;
  const sync = hasAccounts(mh) ? await import("../sync/partings.ts") : undefined;
  const shared = sync?.noteParting(mh, request, {
    isCarried: retainsequences !== false,
    destinations: options.link ? [] : destinations,
  });
  const originals = refileMessages(mh, request, destinations, {
    source: options.link ? "keep" : removal,
    preserve: options.preserve,
    retainSequences: retainsequences ?? shared,
  });
  if (habits.refileMovesContext) setCurrentFolder(mh, request.folder);
  if (program) await removeThrough(mh, program, originals);
}

async function moveFiles(
  mh: Mh,
  files: readonly string[],
  destinations: readonly string[],
  options: Options,
): Promise<number> {
  for (const name of destinations) ensureFolder(mh, name);
  await withStreamsSaved(mh, files, (paths) => refileFiles(mh, paths, destinations));
  const originals = files.filter((path) => !isStream(path));
  if (options.link || originals.length === 0) return 0;

  const program = removalProgram(mh, options);
  if (program) return runUserProgram(mh, program, originals);
  for (const path of originals) attempt(`unable to unlink ${path}`, () => unlink(path));
  return 0;
}

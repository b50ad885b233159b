import { summaryAsJson, tabulate } from "../listing/folder-table.ts";
import { folderHabits } from "../profile/habits/folders.ts";
import type { Mh } from "../profile/mh.ts";
import { ensureFolder, wantsFolder } from "../store/folders/create.ts";
import { currentFolder, splitOperands } from "../store/folders/names.ts";
import { folderStack, popFolder, pushFolder } from "../store/folders/stack.ts";
import { isFolderGlob } from "../store/folders/tree.ts";
import {
  type FolderSummary,
  type Visit,
  visitFolder,
  visitFolders,
} from "../store/folders/visit.ts";
import { defineCommand, type Given } from "../switches/command.ts";
import { flag, sets, type SwitchValues, toggle } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";

const switches = {
  all: toggle("list every top-level folder, or the subfolders of +folder"),
  create: toggle("create a missing folder without asking, or refuse to"),
  fast: toggle("print names only"),
  header: toggle("print the column headings", { origin: "nmh" }),
  pack: toggle("renumber the messages from 1, leaving no gaps"),
  verbose: toggle("tell of each message that -pack renumbers"),
  recurse: toggle("take in subfolders at every depth"),
  total: toggle("print the count of all messages and folders"),
  list: toggle("print the folder stack"),
  print: toggle("print the folder's summary", { negationOrigin: "nmh" }),
  push: sets("stack", "push", "put the current folder on the stack, and go to +folder"),
  pop: sets("stack", "pop", "go to the folder on top of the stack"),
  json: flag("print each folder as a line of JSON", { origin: "ours" }),
  ask: sets("create", undefined, "ask before creating a folder, whatever the profile says", {
    origin: "ours",
  }),
};

type Options = SwitchValues<typeof switches>;

export const folder = defineCommand({
  summary: "set or list the current folder and message",
  usage: "[+folder] [msg] [switches]",
  switches,
  presetsFor: (name) => (name.endsWith("s") ? ["-all"] : []),
  run({ switches, operands, given }, mh) {
    const { folder: named, rest } = splitOperands(mh, operands);
    if (rest.length > 1) fail("only one (current) message at a time!");
    const lists = listsStack(given) && !switches.json;
    const movesSilently =
      switches.stack && !switches.json && !folderHabits(mh.dialect).printsUnlessListing;
    const prints = switches.print ?? !(lists || movesSilently);

    if (switches.stack === "push") pushFolder(mh, named);
    if (switches.stack === "pop") {
      if (named !== undefined) fail("sorry, no folders allowed with -pop");
      popFolder(mh);
    }
    const name = switches.stack ? undefined : named;
    if (lists) mh.stdout.line([name ?? currentFolder(mh), ...folderStack(mh)].join(" "));
    if (lists && !prints) return;

    const summaries = visit(mh, name, rest[0], switches);
    if (!prints) return;
    const lines = switches.json
      ? summaries.map(summaryAsJson)
      : tabulate(mh.dialect, summaries, switches);
    for (const line of lines) mh.stdout.line(line);
  },
});

export const folders = defineCommand({ ...folder, summary: "list all folders" });

/** The stack switches turn the list on, until a later switch says otherwise. */
function listsStack(given: readonly Given[]): boolean {
  const last = given.findLast(({ name = "" }) => ["list", "nolist", "push", "pop"].includes(name));
  return last !== undefined && last.name !== "nolist";
}

function visit(
  mh: Mh,
  named: string | undefined,
  message: string | undefined,
  { all, create, fast, json, pack, recurse, total, verbose }: Options,
): FolderSummary[] {
  const takesMany = Boolean(all) || Boolean(total);
  const tell = (from: string, to: string): void => mh.stdout.line(`message ${from} becomes ${to}`);
  const how: Visit = {
    depth: recurse ? Infinity : Number(takesMany),
    needsFigures: !fast || [json, pack, total].includes(true),
    pack,
    onRenumbered: verbose && !json ? tell : undefined,
  };
  if (takesMany && (named === undefined || isFolderGlob(mh, named))) {
    if (message !== undefined) mh.warn(`no folder given for message ${message}, continuing...`);
    return visitFolders(mh, named, how);
  }
  const name = named ?? currentFolder(mh);
  if (!takesMany) ensureFolder(mh, name, create ?? wantsFolder(mh, name));
  return visitFolder(mh, { name, message, becomesCurrent: named !== undefined }, how);
}

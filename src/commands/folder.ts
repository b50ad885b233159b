import {
  type FolderSummary,
  FolderTable,
  summarize,
  summaryAsJson,
} from "../format/folder-table.ts";
import { folderHabits } from "../profile/habits/folders.ts";
import type { Mh } from "../profile/mh.ts";
import { ensureFolder } from "../store/create.ts";
import {
  currentFolder,
  recordedFolder,
  setCurrentFolder,
  splitOperands,
} from "../store/folder-names.ts";
import { folderStack, popFolder, pushFolder } from "../store/folder-stack.ts";
import {
  expandFolderGlob,
  foldersBelow,
  isFolderGlob,
  readOnlyFolders,
  ROOT,
  tryReadFolder,
  warnIfUnlistable,
} from "../store/folder-tree.ts";
import type { Folder } from "../store/folder.ts";
import { resolveLists } from "../store/message-list.ts";
import { packFolder } from "../store/renumber.ts";
import { rememberMessages } from "../store/selection.ts";
import { defineCommand, type Given } from "../switches/command.ts";
import { flag, sets, type SwitchValues, toggle } from "../switches/declare.ts";
import { fail, MhError } from "../system/errors.ts";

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

    const summaries = visitFolders(mh, name, rest[0], switches);
    const lines = switches.json ? summaries.map(summaryAsJson) : tabulate(mh, summaries, switches);
    for (const line of prints ? lines : []) mh.stdout.line(line);
  },
});

export const folders = defineCommand({ ...folder, summary: "list all folders" });

/** The stack switches turn the list on, until a later switch says otherwise. */
function listsStack(given: readonly Given[]): boolean {
  const last = given.findLast(({ name = "" }) => ["list", "nolist", "push", "pop"].includes(name));
  return last !== undefined && last.name !== "nolist";
}

/** Does all that is asked to each folder that is to be listed. */
function visitFolders(
  mh: Mh,
  named: string | undefined,
  message: string | undefined,
  options: Options,
): FolderSummary[] {
  const isMany = options.all || options.total;
  const depth = options.recurse ? Infinity : 1;
  const visitAll = (names: readonly string[], current: string | undefined): FolderSummary[] =>
    names.map((name) => visit(mh, name, undefined, current, options).summary);

  if (isMany && (named === undefined || isFolderGlob(mh, named))) {
    if (message !== undefined) mh.warn(`no folder given for message ${message}, continuing...`);
    const tree = (name: string): string[] => [
      name,
      ...foldersBelow(mh, name, { depth: options.recurse ? Infinity : 0 }),
    ];
    const names =
      named === undefined
        ? [...readOnlyFolders(mh).flatMap(tree), ...foldersBelow(mh, ROOT, { depth })]
        : new Set(expandFolderGlob(mh, named).flatMap(tree));
    return visitAll([...names], recordedFolder(mh));
  }

  const name = named ?? currentFolder(mh);
  if (!isMany) ensureFolder(mh, name, options.create);
  const { summary, isSound } = visit(mh, name, message, name, options);
  if (isSound && named !== undefined) setCurrentFolder(mh, named);
  const descends = options.recurse ? isSound || summary.count > 0 : isMany;
  if (descends) warnIfUnlistable(mh, name);
  const below = descends ? foldersBelow(mh, name, { depth }) : [];
  return [summary, ...visitAll(below, name)];
}

function visit(
  mh: Mh,
  name: string,
  message: string | undefined,
  current: string | undefined,
  { fast, json, pack, total, verbose }: Options,
): { summary: FolderSummary; isSound: boolean } {
  const isCurrent = name === current;
  if (fast && !json && !pack && !total && message === undefined) {
    return { summary: summarize(name, isCurrent), isSound: true };
  }
  const before = tryReadFolder(mh, name);
  if (!before) {
    mh.warn(`unable to read folder ${name}, continuing...`);
    return { summary: summarize(name, isCurrent), isSound: false };
  }
  const isSound = message === undefined || choose(mh, before, message);
  for (const [from, to] of pack ? packFolder(mh, name) : []) {
    if (verbose && !json) mh.stdout.line(`message ${from} becomes ${to}`);
  }
  return { summary: summarize(name, isCurrent, pack ? tryReadFolder(mh, name) : before), isSound };
}

/** Makes `message` current. As in nmh, a bad one is only a warning. */
function choose(mh: Mh, folder: Folder, message: string): boolean {
  try {
    const messages = resolveLists(mh, folder, [message]);
    if (messages.size > 1) fail("only one message at a time!");
    rememberMessages(mh, { folder, messages }, { cur: messages.first });
    return true;
  } catch (error) {
    if (!(error instanceof MhError) || error.code) throw error;
    mh.warn(error.message);
    return false;
  }
}

function tabulate(mh: Mh, summaries: readonly FolderSummary[], options: Options): string[] {
  const { all = false, fast = false } = options;
  const { header = all && !fast && folderHabits(mh.dialect).headsListing, total = all && !fast } =
    options;
  const table = new FolderTable(mh.dialect, summaries);
  return [
    header ? [table.header()] : [],
    fast ? summaries.map(({ name }) => name) : all || !total ? table.rows() : [],
    total && all ? [""] : [],
    total ? [table.total()] : [],
  ].flat();
}

import {
  type FolderSummary,
  FolderTable,
  summarize,
  summaryAsJson,
} from "../format/folder-table.ts";
import { folderHabits } from "../profile/habits/folders.ts";
import type { Mh } from "../profile/mh.ts";
import { type Figures, figuresOf, withSurvey } from "../store/cache/survey.ts";
import { ensureFolder, wantsFolder } from "../store/create.ts";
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
import { readFolder } from "../store/open.ts";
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
  const { all, total, recurse } = options;
  if ((all || total) && (named === undefined || isFolderGlob(mh, named))) {
    if (message !== undefined) mh.warn(`no folder given for message ${message}, continuing...`);
    return visitMany(mh, recordedFolder(mh), options, (below) => {
      const tree = (name: string): string[] => [name, ...(recurse ? below(name) : [])];
      if (named !== undefined) return [...new Set(expandFolderGlob(mh, named).flatMap(tree))];
      return [...readOnlyFolders(mh).flatMap(tree), ...below(ROOT)];
    });
  }

  const name = named ?? currentFolder(mh);
  if (!all && !total) ensureFolder(mh, name, options.create ?? wantsFolder(mh, name));
  const { summary, isSound } = visitOne(mh, name, message, options);
  if (isSound && named !== undefined) setCurrentFolder(mh, named);
  if (!(recurse ? isSound || summary.count > 0 : all || total)) return [summary];
  warnIfUnlistable(mh, name);
  return [summary, ...visitMany(mh, name, options, (below) => below(name))];
}

function visitMany(
  mh: Mh,
  current: string | undefined,
  options: Options,
  find: (below: (name: string) => string[]) => string[],
): FolderSummary[] {
  const depth = options.recurse ? Infinity : 1;
  return withSurvey(mh, (survey) =>
    find((name) => foldersBelow(mh, name, { depth, list: survey })).map((name) => {
      const figures = needsReading(options) ? survey(name) : undefined;
      if (needsReading(options) && !figures) warnOfUnreadable(mh, name);
      return summarize(
        name,
        name === current,
        figures && options.pack ? pack(mh, name, options) : figures,
      );
    }),
  );
}

function visitOne(
  mh: Mh,
  name: string,
  message: string | undefined,
  options: Options,
): { summary: FolderSummary; isSound: boolean } {
  if (!needsReading(options) && message === undefined)
    return { summary: summarize(name, true), isSound: true };
  const folder = tryReadFolder(mh, name);
  if (!folder) warnOfUnreadable(mh, name);
  const isSound = folder !== undefined && (message === undefined || choose(mh, folder, message));
  const figures = folder && (options.pack ? pack(mh, name, options) : figuresOf(folder));
  return { summary: summarize(name, true, figures), isSound };
}

function needsReading({ fast, json, pack, total }: Options): boolean {
  return !fast || Boolean(json || pack || total);
}

function warnOfUnreadable(mh: Mh, name: string): void {
  mh.warn(`unable to read folder ${name}, continuing...`);
}

function pack(mh: Mh, name: string, { verbose, json }: Options): Figures {
  for (const [from, to] of packFolder(mh, name)) {
    if (verbose && !json) mh.stdout.line(`message ${from} becomes ${to}`);
  }
  return figuresOf(readFolder(mh, name));
}

/** Makes `message` current. As in nmh, a bad one is only a warning. */
function choose(mh: Mh, folder: Folder, message: string): boolean {
  try {
    const messages = resolveLists(mh, folder, [message]);
    if (messages.size > 1) fail("only one message at a time!, continuing...");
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
  // Bare names have no figures to widen the header.
  const measured = summaries.map((each) => (fast && !total ? summarize(each.name, false) : each));
  const table = new FolderTable(mh.dialect, measured);
  return [
    header ? [table.header()] : [],
    fast ? summaries.map(({ name }) => name) : all || !total ? table.rows() : [],
    total && all ? [""] : [],
    total ? [table.total()] : [],
  ].flat();
}

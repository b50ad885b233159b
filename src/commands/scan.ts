import { terminalCodes } from "../format/terminal-codes.ts";
import { Lister } from "../listing/listing.ts";
import { formatDate, localDate } from "../message/date.ts";
import { formatHabits } from "../profile/habits/formats.ts";
import type { Mh } from "../profile/mh.ts";
import { changeFolder } from "../store/change.ts";
import { splitOperands } from "../store/folders/names.ts";
import type { MessageSet } from "../store/sequences/message-set.ts";
import {
  parseRequest,
  rememberSelection,
  type Selection,
  selectMessages,
} from "../store/sequences/selection.ts";
import { checkMayBePublic, checkSequenceName } from "../store/sequences/sequences.ts";
import { defineCommand, type Given, type Invocation } from "../switches/command.ts";
import { criterionSwitches } from "../switches/criteria.ts";
import { count, fileOrDash, list, toggle, value } from "../switches/declare.ts";
import { formSwitches } from "../switches/forms.ts";
import { listingDecrypt, withDecryption } from "../switches/protection.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";
import { plural } from "../system/text.ts";

const FROM_MMH = { origin: "mmh" } as const;

const SEARCH_SWITCHES = {
  ...criterionSwitches(FROM_MMH),
  thread: value("msg", "in the conversation of this message", FROM_MMH),
};

const switches = {
  clear: toggle("end by clearing the screen, or with a form feed", { origin: "nmh" }),
  ...formSwitches,
  header: toggle("start with the folder's name and the date", { origin: "nmh" }),
  width: count("columns", "cut lines at this width; 0 for no limit"),
  reverse: toggle("list the last message, or conversation, first", { origin: "nmh" }),
  file: value("file", "list this mbox, MMDF file or Maildir; `-` is standard input", {
    minimum: 4,
    accepts: fileOrDash,
  }),
  // In mmh, scan is pick by another name.
  ...SEARCH_SWITCHES,
  sequence: list("name", "put the listed messages in this sequence", FROM_MMH),
  public: toggle("keep the sequence in the folder, or else in your context", FROM_MMH),
  zero: toggle("first empty the sequence (the default)", FROM_MMH),
  list: toggle("print the listing (the default without -sequence)", FROM_MMH),
  threads: toggle("list conversations as trees", { origin: "ours" }),
  json: toggle("print one JSON object for each message", { origin: "ours" }),
  decrypt: listingDecrypt,
};

type Call = Invocation<typeof switches>;
type Options = Call["switches"];

export const scan = defineCommand({
  summary: "list messages, one a line",
  usage: "[+folder] [msgs] [switches]",
  switches,
  takesComponents: true,
  onRefusal(_host, { mh, switches: { list = true } }) {
    if (mh && list) signalFailure(mh);
  },
  async run(invocation, invoked) {
    const mh = await withDecryption(invoked, invocation.switches);
    const { file } = invocation.switches;
    try {
      return await (file === undefined
        ? scanFolder(mh, invocation)
        : scanFile(mh, file, invocation));
    } catch (error) {
      signalFailure(mh);
      throw error;
    }
  },
});

function signalFailure({ dialect, stdout }: Mh): void {
  if (formatHabits(dialect).printsZeroOnFailure && !stdout.isTerminal) stdout.line("0");
}

async function scanFolder(mh: Mh, { switches: options, operands, given }: Call): Promise<number> {
  const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "all" }));
  const { folder } = selection;
  const lister = new Lister(mh, options);
  const messages = given.some(isSearchWord)
    ? await matching(mh, selection, given)
    : selection.messages;
  rememberSelection(mh, selection);
  if (options.sequence) mark(mh, { folder, messages }, options);
  if (!(options.list ?? !options.sequence)) {
    mh.stdout.line(plural(messages.size, "hit"));
    return 0;
  }

  // A long listing is often interrupted, and the folder should stay current all the same.
  mh.context.save();
  framed(mh, folder.name, options, () => lister.listFolder({ folder, messages }));
  return Number(lister.hasRefused);
}

function isSearchWord({ name = "" }: Given): boolean {
  return name.startsWith("-") || Object.hasOwn(SEARCH_SWITCHES, name);
}

async function matching(mh: Mh, selection: Selection, given: Given[]): Promise<MessageSet> {
  const { criterionFor, search } = await import("../search/search.ts");
  const scope = { selections: [selection], isWide: false };
  const [hits] = search(mh, scope, criterionFor(mh, scope, given)).hits;
  return hits?.messages.isEmpty === false ? hits.messages : fail("no messages match specification");
}

function mark(mh: Mh, { folder, messages }: Selection, options: Options): void {
  const { sequence: names = [], zero = true, public: isPublic } = options;
  checkMayBePublic(folder, isPublic);
  for (const name of names) checkSequenceName(mh.dialect, name, folder.sequences);
  changeFolder(mh, folder.name, ({ sequences }) => {
    for (const name of names) sequences.add(name, messages, { zero, isPublic });
  });
}

async function scanFile(
  mh: Mh,
  file: string,
  { switches: options, operands, given }: Call,
): Promise<number> {
  if (given.some(isSearchWord) || options.sequence) fail("searching is not allowed with -file");
  const { folder, rest } = splitOperands(mh, operands);
  if (rest.length > 0) fail('"msgs" not allowed with -file');
  if (folder !== undefined) fail('"+folder" not allowed with -file');
  const path = file === "-" ? file : below(mh.cwd, file);
  const lister = new Lister(mh, { ...options, reverse: false });
  const { withListableFile } = await import("../listing/drop-file.ts");
  withListableFile(mh, path, (messages, numbers) =>
    framed(mh, path === "-" ? "stdin" : path, options, () => lister.listInTurn(messages, numbers)),
  );
  return Number(lister.hasRefused);
}

/** Puts `-header` and `-clear` around a listing. JSON has neither. */
function framed(mh: Mh, title: string, { json, header, clear }: Options, print: () => void): void {
  if (header && !json) mh.stdout.line(`FOLDER ${title}\t${formatDate(localDate(mh.now()))}`);
  print();
  if (clear && !json) mh.stdout.write(terminalCodes(mh.env)?.clear ?? "\f");
}

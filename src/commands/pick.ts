import type { Mh } from "../profile/mh.ts";
import { describeCriterion } from "../search/criteria.ts";
import { type Layout, printerFor } from "../search/printers.ts";
import { resolveScope, type Scope } from "../search/scope.ts";
import { criterionFor, search } from "../search/search.ts";
import { folderNamed, splitOperands } from "../store/folders/names.ts";
import { mailboxPath } from "../store/maildrop.ts";
import { gatherMessages, markMessages } from "../store/messages/gather.ts";
import { rememberSelection } from "../store/sequences/selection.ts";
import { checkMayBePublic, checkSequenceName } from "../store/sequences/sequences.ts";
import { defineCommand, type Invocation } from "../switches/command.ts";
import { criterionSwitches, ownCriterionSwitches } from "../switches/criteria.ts";
import { count, fileOrDash, flag, list, sets, toggle, value } from "../switches/declare.ts";
import { parseArguments } from "../switches/parse.ts";
import { listingDecrypt, withDecryption } from "../switches/protection.ts";
import { describeError, Exit, fail } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { plural } from "../system/text.ts";

const switches = {
  reverse: flag("search from the last message to the first", { origin: "nmh" }),
  ...criterionSwitches(),
  sequence: list("name", "put the matches in this sequence"),
  nosequence: sets("sequence", [] as string[], "forget the sequences so far", { origin: "nmh" }),
  public: toggle("keep the sequence in the folder, or else in your context"),
  zero: toggle("first empty the sequence (the default)"),
  list: toggle("print the matches (the default without -sequence or -into)"),
  debug: flag("show the expression as a tree", { origin: "nmh" }),
  format: value("formatfile", "list with this form, or with the format after `=`", {
    origin: "mmh",
  }),
  width: count("columns", "cut the lines of -format at this width", { origin: "mmh" }),
  thread: value("msg", "in the conversation of this message", { origin: "mmh" }),
  file: value("file", "list all the messages of this mailbox", {
    origin: "mmh",
    accepts: fileOrDash,
  }),
  ...ownCriterionSwitches,
  all: toggle("search every top-level folder, or the subfolders of those named", {
    origin: "ours",
  }),
  recurse: toggle("search subfolders at every depth", { origin: "ours" }),
  index: toggle("ask the index, if there is one (the default)", { origin: "ours", minimum: 3 }),
  into: value("+folder", "link the matches into this folder", { origin: "ours" }),
  json: toggle("print each match as one line of JSON", { origin: "ours" }),
  scan: toggle("print each match as scan does", { origin: "ours", minimum: 2 }),
  decrypt: listingDecrypt,
};

/** All that may go with `-file`. */
const FILE_SWITCHES = [
  "decrypt",
  "nodecrypt",
  "file",
  "format",
  "width",
  "json",
  "nojson",
  "scan",
  "noscan",
  "list",
  "nozero",
  "zero",
];

type Call = Invocation<typeof switches>;
type Options = Call["switches"];

export const pick = defineCommand({
  summary: "find messages by their content or date",
  usage: "[+folder] [msgs] [switches]",
  switches,
  takesComponents: true,
  onRefusal(host, { switches: { list = true, json } }) {
    if (list && !json) printImpossibleNumber(host);
  },
  async run(invocation, invoked) {
    const mh = await withDecryption(invoked, invocation.switches);
    const { switches: options, operands } = invocation;
    const { file, list, json } = options;
    // As in nmh, -sequence turns the list off only once the messages to search are known.
    let isAwaited = list ?? true;
    try {
      if (file !== undefined) return await listMailbox(mh, file, invocation);
      const scope = checkedScope(mh, operands, options);
      isAwaited = isListing(options);
      return await pickMessages(mh, scope, invocation);
    } catch (error) {
      if (error instanceof Exit || !isAwaited || json) throw error;
      mh.warn(describeError(error));
      printImpossibleNumber(mh);
      return 1;
    }
  },
});

function isListing({ list, json, scan, sequence = [], into }: Options): boolean {
  return list ?? (json === true || scan === true || (sequence.length === 0 && !into));
}

/** For `-scan`, that is the form and width that the profile gives to scan. */
async function layoutOf(mh: Mh, { format, width, scan }: Options): Promise<Layout> {
  if (format !== undefined) return { form: { form: format }, width };
  if (!scan) return { width };
  const { scan: command } = await import("./scan.ts");
  const words = [...mh.profile.styleSwitches("scan"), ...mh.profile.words("scan")];
  const usual: Layout = {};
  parseArguments(command, words, mh.dialect.name, usual as Record<string, unknown>);
  return { form: usual.form ?? {}, width: width ?? usual.width };
}

/** Without this, ``rmm `pick ...` `` would fall back to the current message. */
function printImpossibleNumber({ stdout }: Host): void {
  if (!stdout.isTerminal) stdout.line("0");
}

function checkedScope(mh: Mh, operands: readonly string[], options: Options): Scope {
  const into = options.into === undefined ? undefined : folderNamed(mh, options.into);
  const scope = resolveScope(mh, operands, { ...options, except: into });
  for (const { folder } of scope.selections) {
    for (const name of options.sequence ?? [])
      checkSequenceName(mh.dialect, name, folder.sequences);
    checkMayBePublic(folder, options.public);
  }
  return scope;
}

async function pickMessages(
  mh: Mh,
  scope: Scope,
  { switches: options, given }: Call,
): Promise<number> {
  const criterion = criterionFor(mh, scope, given, options);
  if (criterion && (options.debug || mh.env.MHPDEBUG)) {
    for (const line of describeCriterion(criterion)) mh.stderr.line(line);
    mh.stderr.flush();
  }

  const layout = { ...options, ...(await layoutOf(mh, options)) };
  const printer = isListing(options) ? await printerFor(mh, layout, scope) : undefined;
  const { hits, hasRefused } = search(mh, scope, criterion, { ...options, printer });
  const total = hits.reduce((sum, { messages }) => sum + messages.size, 0);
  if (total === 0) fail("no messages match specification");

  if (!scope.isWide) for (const selection of scope.selections) rememberSelection(mh, selection);
  const { sequence: names = [], zero = true, public: isPublic } = options;
  for (const selection of hits) markMessages(mh, selection, names, { zero, isPublic });
  if (options.into !== undefined) gatherMessages(mh, hits, folderNamed(mh, options.into));
  if (!isListing(options) && !options.json) mh.stdout.line(plural(total, "hit"));
  return hasRefused ? 1 : 0;
}

async function listMailbox(
  mh: Mh,
  file: string,
  { switches: options, operands, given }: Call,
): Promise<number> {
  const { form = { form: "=%(msg)" }, width } = await layoutOf(mh, options);
  if (given.some(({ name }) => name !== undefined && !FILE_SWITCHES.includes(name))) {
    fail("searching is not allowed with -file");
  }
  const { folder, rest } = splitOperands(mh, operands);
  if (rest.length > 0) fail('"msgs" not allowed with -file');
  if (folder !== undefined) fail('"+folder" not allowed with -file');
  const { Lister } = await import("../listing/listing.ts");
  const { withListableFile } = await import("../listing/drop-file.ts");
  const lister = new Lister(mh, { form, width, json: options.json });
  withListableFile(mh, mailboxPath(mh, file), (messages, numbers) =>
    lister.listInTurn(messages, numbers),
  );
  return lister.hasRefused ? 1 : 0;
}

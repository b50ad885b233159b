import { readingHabits } from "../profile/habits/reading.ts";
import type { Mh } from "../profile/mh.ts";
import { runShowproc, type Showing } from "../reading/showproc.ts";
import { type Filed, messageAt, takeUp } from "../reading/taking.ts";
import type { ViewOptions } from "../reading/viewing.ts";
import { splitOperands } from "../store/folders/names.ts";
import { type Command, defineCommand, type Invocation } from "../switches/command.ts";
import {
  fileOrDash,
  flag,
  list,
  sets,
  toggle,
  value,
  versionAndHelp,
} from "../switches/declare.ts";
import { formatProgramSwitches, pagerSwitches, screenSwitches } from "../switches/display.ts";
import { decryptSwitch } from "../switches/mime.ts";
import { readingSwitches } from "../switches/reading.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";

const nmh = { origin: "nmh" } as const;

const switches = {
  checkmime: toggle("hand MIME messages to the showmimeproc", nmh),
  header: toggle("name the message above it", nmh),
  verbose: toggle("has no effect, as in mmh", { origin: "mmh" }),
  source: value("file", "show this file; - is standard input", {
    name: "file",
    origin: "mmh",
    accepts: fileOrDash,
  }),
  form: value("formfile", "lay out the message by this mhl form"),
  ...pagerSwitches,
  // Any word is handed on: it is for the showproc to say what is wrong with it.
  length: value("lines", screenSwitches.length.help, nmh),
  width: value("columns", screenSwitches.width.help, nmh),
  showproc: value("program", "show plain messages with this program", nmh),
  showmimeproc: value("program", "show MIME messages with this program", nmh),
  noshowproc: sets("showproc", false, "print the messages as they are stored", nmh),
  draft: flag("show the draft", nmh),
  file: value("file", "show this file", { ...nmh, hidden: true, minimum: 4 }),
  ...formatProgramSwitches,
  ...versionAndHelp(),
  concat: toggle("show all parts under one pager", nmh),
  part: list("number", "show only this part"),
  type: list("content", "show only parts of this type"),
  prefer: list("content", "prefer this type among alternatives", nmh),
  markform: value("file", "take the line before each part from this file", nmh),
  rcache: value("policy", "handed on to the showmimeproc", nmh),
  wcache: value("policy", "handed on to the showmimeproc", nmh),
  ...readingSwitches,
  decrypt: decryptSwitch,
};

type ShowInvocation = Invocation<typeof switches>;
type Place = Pick<Showing, "names" | "folder">;

/** The switches that `show` acts on itself. It hands the rest on. */
const OWN =
  /^((no)?(checkmime|header|concat|showproc|tidy|quotes|thread|all)|showmimeproc|draft|file)$/;

export const show = showing("cur", "show messages");
export const next = showing("next", "show the next message");
export const prev = showing("prev", "show the previous message");

function showing(fallback: "cur" | "next" | "prev", summary: string): Command<typeof switches> {
  return defineCommand({
    summary,
    usage: `[+folder] ${fallback === "cur" ? "[msgs] " : ""}[switches] [switches for showproc]`,
    switches,
    keepsUnknownSwitches: true,
    async run(invocation, mh) {
      const operands = invocation.operands.filter((word) => !word.startsWith("-"));
      const { draft, source, file = source, thread, all } = invocation.switches;
      if (fallback !== "cur") {
        const namesMessages = splitOperands(mh, operands).rest.length > 0;
        if (namesMessages || draft || file)
          fail(readingHabits(mh.dialect).nextTakesNoMessages(mh.name));
        operands.push(mh.dialect.reservedNames[fallback]);
      }
      const sources = invocation.given.filter(({ name }) => name === "file" || name === "draft");
      if (sources.length > 1) fail("only one file at a time!");
      if (all && thread === undefined) fail("-all needs -thread");
      if (thread && sources.length > 0) fail("-thread needs a message of a folder");
      // Every field of a draft matters.
      const tidy = invocation.switches.tidy && !draft && !hasOwnLayout(mh);
      const call = { ...invocation, switches: { ...invocation.switches, tidy } };
      if (thread) return showThread(mh, call, operands);
      return showNamed(mh, call, operands, draft ? await draftPath(mh, operands) : file);
    },
  });
}

function hasOwnLayout({ profile }: Mh): boolean {
  return Boolean(profile.own("mhlproc")) || profile.words("mhl").includes("-form");
}

async function showNamed(
  mh: Mh,
  invocation: ShowInvocation,
  operands: string[],
  file: string | undefined,
): Promise<number> {
  if (isForViewer(mh, invocation)) {
    const { viewMessages } = await import("../reading/viewer.ts");
    return viewMessages(mh, operands, { ...viewOptions(invocation), file });
  }
  if (file === undefined) return handOver(mh, invocation, placeOf(takeUp(mh, operands)));
  if (splitOperands(mh, operands).rest.length > 0) fail("only one file at a time!");
  if (file === "-") fail("missing argument to -file");
  return handOver(mh, invocation, { names: [below(mh.cwd, file)] });
}

/** Another program would put the messages in the order of their numbers, so it gets one at a time. */
async function showThread(mh: Mh, invocation: ShowInvocation, operands: string[]): Promise<number> {
  const { switches } = invocation;
  const hasProgram = (["showproc", "showmimeproc"] as const).some(
    (proc) => (switches[proc] ?? mh.profile.get(proc)) !== undefined,
  );
  const isForProgram = hasProgram || invocation.operands.some((word) => word.startsWith("-"));
  const options = (isForViewer(mh, invocation) || !isForProgram) && viewOptions(invocation);
  const { takeUpThread } = await import("../search/reading-order.ts");
  const thread = takeUpThread(mh, takeUp(mh, operands), switches);
  if (options) {
    const { viewAll } = await import("../reading/viewer.ts");
    return viewAll(mh, thread.map(messageAt), { ...options, headerform: "mhshow.header" });
  }
  let status = 0;
  for (const member of thread)
    status = (await handOver(mh, invocation, placeOf([member]))) || status;
  return status;
}

function isForViewer(mh: Mh, { switches: { showproc, links, open } }: ShowInvocation): boolean {
  if (links || open !== undefined) return true;
  return readingHabits(mh.dialect).showIsViewer && showproc === undefined;
}

function viewOptions({ switches, operands }: ShowInvocation): ViewOptions {
  const unknown = operands.find((word) => word.startsWith("-"));
  if (unknown) fail(`${unknown} unknown`);
  const [width, length] = (["width", "length"] as const).map((name) => {
    const use = { spelling: `-${name}`, argument: switches[name], isNegated: false };
    return use.argument === undefined ? undefined : screenSwitches[name].read(use);
  });
  return { ...switches, width, length };
}

async function draftPath(mh: Mh, operands: string[]): Promise<string> {
  const { currentDraft } = await import("../drafts/draft-location.ts");
  return currentDraft(mh, { draftfolder: operands.find((word) => /^[+@]/.test(word)) });
}

function handOver(mh: Mh, { switches, given }: ShowInvocation, place: Place): Promise<number> {
  const handedOn = given.filter(({ name, value }) =>
    name === undefined ? value?.startsWith("-") : !OWN.test(name),
  );
  return runShowproc(mh, { ...switches, handedOn, ...place });
}

function placeOf(filed: Filed[]): Place {
  return { names: filed.map(({ number }) => String(number)), folder: filed[0]?.folder };
}

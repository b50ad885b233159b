import { readingHabits } from "../profile/habits/reading.ts";
import type { Mh } from "../profile/mh.ts";
import { runShowproc, type Showing } from "../reading/showproc.ts";
import { splitOperands } from "../store/folders/names.ts";
import { parseRequest, rememberSelection, selectMessages } from "../store/sequences/selection.ts";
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
  decrypt: { ...decryptSwitch, minimum: 4 },
};

type ShowInvocation = Invocation<typeof switches>;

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
      const { showIsViewer, nextTakesNoMessages } = readingHabits(mh.dialect);
      const operands = invocation.operands.filter((word) => !word.startsWith("-"));
      const {
        draft,
        file = invocation.switches.source,
        showproc,
        links,
        open,
      } = invocation.switches;
      if (fallback !== "cur") {
        const namesMessages = splitOperands(mh, operands).rest.length > 0;
        if (namesMessages || draft || file) fail(nextTakesNoMessages(mh.name));
        operands.push(mh.dialect.reservedNames[fallback]);
      }
      const sources = invocation.given.filter(({ name }) => name === "file" || name === "draft");
      if (sources.length > 1) fail("only one file at a time!");
      const path = draft ? await draftPath(mh, operands) : file;
      const views = (showIsViewer && showproc === undefined) || links || open !== undefined;
      // Every field of a draft matters.
      const call = draft
        ? { ...invocation, switches: { ...invocation.switches, tidy: false } }
        : invocation;
      return (views ? view : handOver)(mh, call, operands, path);
    },
  });
}

async function view(
  mh: Mh,
  { switches, operands: words }: ShowInvocation,
  operands: string[],
  file: string | undefined,
): Promise<number> {
  const unknown = words.find((word) => word.startsWith("-"));
  if (unknown) fail(`${unknown} unknown`);
  const [width, length] = (["width", "length"] as const).map((name) => {
    const use = { spelling: `-${name}`, argument: switches[name], isNegated: false };
    return use.argument === undefined ? undefined : screenSwitches[name].read(use);
  });
  const { viewMessages } = await import("../reading/viewer.ts");
  return viewMessages(mh, operands, { ...switches, file, width, length });
}

async function draftPath(mh: Mh, operands: string[]): Promise<string> {
  const { currentDraft } = await import("../drafts/draft-location.ts");
  return currentDraft(mh, { draftfolder: operands.find((word) => /^[+@]/.test(word)) });
}

function handOver(
  mh: Mh,
  { switches, given }: ShowInvocation,
  operands: string[],
  file: string | undefined,
): Promise<number> {
  const handedOn = given.filter(({ name, value }) =>
    name === undefined ? value?.startsWith("-") : !OWN.test(name),
  );
  return runShowproc(mh, { ...switches, handedOn, ...takeUp(mh, operands, file) });
}

/** The messages count as seen before they are shown, for the pager may be quit or killed. */
function takeUp(
  mh: Mh,
  operands: string[],
  file: string | undefined,
): Pick<Showing, "names" | "folder"> {
  if (file !== undefined) {
    if (splitOperands(mh, operands).rest.length > 0) fail("only one file at a time!");
    if (file === "-") fail("missing argument to -file");
    return { names: [below(mh.cwd, file)] };
  }
  const selection = selectMessages(mh, parseRequest(mh, operands, { fallback: "cur" }));
  const { folder, messages } = selection;
  rememberSelection(mh, selection, { cur: messages.last, seen: true });
  return { names: Array.from(messages, String), folder };
}

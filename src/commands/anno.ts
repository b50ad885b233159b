import { currentDraft } from "../drafts/draft-location.ts";
import { harmless } from "../format/display.ts";
import { messageHabits } from "../profile/habits/messages.ts";
import type { Mh } from "../profile/mh.ts";
import { changeFolder } from "../store/change.ts";
import { setCurrentFolder, splitOperands } from "../store/folders/names.ts";
import {
  annotate,
  type Choice,
  componentName,
  deleteAnnotations,
  lastPathPart,
  listAnnotations,
} from "../store/messages/annotate.ts";
import { parseRequest, selectMessages } from "../store/sequences/selection.ts";
import { defineCommand, type Invocation } from "../switches/command.ts";
import {
  flag,
  once,
  optionalValue,
  type SwitchValues,
  toggle,
  value,
  versionAndHelp,
} from "../switches/declare.ts";
import { describeError, Exit, fail } from "../system/errors.ts";
import { withProgress } from "../system/terminal/progress.ts";
import { ask } from "../system/terminal/questions.ts";

const switches = {
  component: once(value("field", "the name of the field"), "only one component at a time!"),
  inplace: toggle("change every link to the message (the default)", { origin: "nmh" }),
  date: toggle("add a field with the present time (the default)"),
  text: once(
    value("body", "the text to add, or of the field to delete"),
    "only one body at a time!",
  ),
  ...versionAndHelp(),
  draft: flag("work on the draft", { origin: "nmh", minimum: 2 }),
  list: flag("print the fields of that name", { minimum: 1 }),
  delete: flag("remove the first field of that name", { minimum: 2 }),
  number: once(
    optionalValue("", "number the list; with -delete, takes a field's number or `all`", {
      minimum: 2,
    }),
    "only one number at a time!",
  ),
  append: flag("add at the end of the header", { minimum: 1 }),
  preserve: toggle("keep the file's times", { minimum: 1 }),
};

type Options = SwitchValues<typeof switches>;

export const anno = defineCommand({
  summary: "add fields to the header of messages, list them or delete them",
  usage: "[+folder] [msgs] [switches]",
  switches,
  run(invocation, mh) {
    const { switches, operands } = asDialectReads(mh, invocation);
    const act = actionFor(mh, switches);

    if (switches.draft) {
      const { folder, rest } = splitOperands(mh, operands);
      if (rest.length > 0) fail("can only have message numbers or -draft.");
      act(currentDraft(mh, { draftfolder: folder }));
      return 0;
    }
    const request = parseRequest(mh, operands, { fallback: "cur" });
    const { folder, messages } = selectMessages(mh, request);
    let status = 0;
    for (const message of withProgress(mh, messages, { prints: switches.list })) {
      try {
        act(folder.pathOf(message));
      } catch (error) {
        if (error instanceof Exit) throw error;
        mh.warn(describeError(error));
        status = 1;
      }
    }
    setCurrentFolder(mh, folder.name);
    changeFolder(mh, folder.name, ({ sequences }) => (sequences.cur = messages.first));
    return status;
  },
});

/** The dialects differ on which of `-list` and `-delete` wins, and on what follows `-number`. */
function asDialectReads(
  mh: Mh,
  { switches: options, operands, given }: Invocation<typeof switches>,
): { switches: Options; operands: string[] } {
  const { listBeatsDelete, numberStandsAlone } = messageHabits(mh.dialect);
  const last = given.findLast(({ name }) => name === "list" || name === "delete");
  if (last?.name === "delete" && !listBeatsDelete)
    return { switches: { ...options, list: undefined }, operands };

  const { list, number } = options;
  const isMessage = list && typeof number === "string" && !numberStandsAlone;
  if (isMessage) return { switches: { ...options, number: true }, operands: [...operands, number] };
  return { switches: options, operands };
}

function actionFor(mh: Mh, options: Options): (path: string) => void {
  const choice = choiceOf(mh, options);
  const component = componentName(options.component ?? askForComponent(mh));
  if (options.list)
    return (path) => printAnnotations(mh, listAnnotations(path, component), options);
  if (options.delete || options.number !== undefined) {
    return (path) => deleteAnnotations(mh, path, { component, choice }, options);
  }
  return (path) => annotate(mh, path, { ...options, component }, options);
}

function choiceOf(mh: Mh, { number, text, list, delete: deletes }: Options): Choice {
  if (number === undefined) return text === undefined ? 1 : { file: text };
  if (!list && !messageHabits(mh.dialect).numberStandsAlone) {
    if (!deletes) fail("-number switch must appear after -list or -delete, only.");
    if (number === true) fail("missing argument to -number");
    if (text !== undefined) fail("Don't combine -number with -text.");
  }
  if (number === "all") return number;
  return number === true ? 1 : parseInt(number, 10) || fail("missing argument to -number");
}

function askForComponent(mh: Mh): string {
  const answer = ask(mh, "Enter component name: ");
  if (answer === undefined) throw new Exit(1);
  return answer;
}

function printAnnotations(mh: Mh, bodies: readonly string[], { number, text }: Options): void {
  const { listsLastPathPart, listsUnfolded } = messageHabits(mh.dialect);
  bodies.forEach((whole, index) => {
    const body = listsUnfolded ? whole.replaceAll("\n", "").trimEnd() : whole;
    const shown = listsLastPathPart && text === undefined ? lastPathPart(body) : body;
    const label = number === undefined ? "" : `${index + 1}\t`;
    mh.stdout.line(label + (mh.stdout.isTerminal ? harmless(shown) : shown));
  });
}

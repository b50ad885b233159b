import { basename } from "node:path";
import { searchHabits } from "../profile/habits/search.ts";
import type { Mh } from "../profile/mh.ts";
import { sortKeyTask } from "../sorting/keys.ts";
import { byDateWithFollowers, byText, type SortKey } from "../sorting/order.ts";
import { changeStore } from "../store/change.ts";
import { setCurrentFolder, splitOperands } from "../store/folders/names.ts";
import type { Move } from "../store/journal/plan.ts";
import { renumber } from "../store/messages/renumber.ts";
import {
  describeSelection,
  parseRequest,
  type Selection,
  selectMessages,
  setPrevious,
} from "../store/sequences/selection.ts";
import { runTask } from "../store/tasks.ts";
import { defineCommand } from "../switches/command.ts";
import { once, sets, type Switch, type SwitchValues, toggle, value } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";

const SECONDS_A_DAY = 24 * 60 * 60;

const limit: Switch<number> = {
  argument: "days",
  help: "group equal texts only if this close in time; with 0, sort by the text alone",
  read: ({ argument = "" }) =>
    /^\d/.test(argument) ? parseInt(argument, 10) : fail(`impossible limit ${argument}`),
};

const switches = {
  datefield: once(value("field", "take the date from this field"), "only one date field at a time"),
  textfield: once(
    value("field", "keep together messages that agree in this field"),
    "only one text field at a time",
  ),
  notextfield: sets("textfield", "", "sort by date alone (the default)"),
  limit,
  nolimit: sets("limit", Infinity, "group equal texts however far apart (the default)"),
  verbose: toggle("tell of each move"),
  all: toggle("sort the whole folder if no messages are named (the default)", { origin: "nmh" }),
  check: toggle("change nothing if a date cannot be read", { origin: "nmh" }),
};

type Options = SwitchValues<typeof switches>;

export const sortm = defineCommand({
  summary: "renumber messages in the order of their dates",
  usage: "[+folder] [msgs] [switches]",
  switches,
  run({ switches, operands }, mh) {
    if (switches.all === false && splitOperands(mh, operands).rest.length === 0) {
      fail("must specify messages to sort with -noall");
    }
    const request = parseRequest(mh, operands, { fallback: "all" });
    const { moves, numbers } = changeStore(mh, (change) => {
      const selection = selectMessages(mh, request, change);
      const numbers = newNumbers(readKeys(mh, selection, switches), switches);
      change.allowUndo(describeSelection(mh, selection));
      setPrevious(mh, selection);
      return { numbers, moves: renumber(change, selection.folder, numbers) };
    });
    setCurrentFolder(mh, request.folder);
    if (switches.verbose) report(mh, moves, numbers, switches);
  },
});

/** A message that cannot be read has no key, and so stays where it is. */
function readKeys(mh: Mh, { folder, messages }: Selection, options: Options): SortKey[] {
  const { datefield = "date", textfield } = options;
  const setup = { directory: folder.path, datefield, textfield };
  const batches = [...runTask(mh, sortKeyTask, setup, { messages, directory: folder.path })];
  const keys = batches.flatMap((batch) => batch.keys);
  const warnings = batches.flatMap((batch) => batch.warnings);
  for (const warning of warnings) mh.warn(warning);
  if (keys.length === 0) fail("no messages to sort");
  if (options.check && warnings.length > 0) fail("errors found, no messages sorted");
  return keys;
}

/** The sorted messages share out the numbers that they had. */
function newNumbers(
  keys: SortKey[],
  { textfield, limit = Infinity }: Options,
): Map<number, number> {
  const sorted =
    textfield && limit === 0 ? byText(keys) : byDateWithFollowers(keys, limit * SECONDS_A_DAY);
  return new Map(sorted.map(({ number }, place) => [number, keys[place]?.number ?? number]));
}

function report(
  mh: Mh,
  moves: readonly Readonly<Move>[],
  numbers: ReadonlyMap<number, number>,
  { datefield = "date", textfield, limit }: Options,
): void {
  const { sortingByText, sortingByBoth } = searchHabits(mh.dialect).wording;
  const describe = limit === 0 ? sortingByText : sortingByBoth;
  mh.stdout.line(
    `sorting by ${textfield ? describe(textfield, datefield) : `datefield ${datefield}`}`,
  );
  // Each cycle starts and ends with a move through a spare number.
  for (const move of moves) {
    const [from, to] = [Number(basename(move.from)), Number(basename(move.to))];
    const final = numbers.get(from);
    if (final === to) mh.stdout.line(`message ${from} becomes message ${to}`);
    else if (final) mh.stdout.line(`renaming message chain from ${from} to ${final}`);
  }
}

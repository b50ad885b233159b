import { jsonLine } from "../format/json.ts";
import { sequenceHabits } from "../profile/habits/sequences.ts";
import type { Mh } from "../profile/mh.ts";
import { type Change, changeStore } from "../store/change.ts";
import { setCurrentFolder } from "../store/folders/names.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import {
  describeSelection,
  parseRequest,
  type Selection,
  selectMessages,
} from "../store/sequences/selection.ts";
import { checkMayBePublic, checkSequenceName } from "../store/sequences/sequences.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, list, sets, type SwitchValues, toggle } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";

const switches = {
  add: sets("action", "add", "add the messages to each sequence"),
  delete: sets("action", "delete", "take the messages out of each sequence"),
  list: sets("action", "list", "print the sequences"),
  sequence: list("name", "a sequence to change or list"),
  public: toggle("keep the sequence in the folder, or else in your context"),
  zero: toggle("first empty the sequence (-add) or fill it (-delete)"),
  empty: toggle("list sequences that have none of the messages (the default)", { origin: "nmh" }),
  range: toggle("list runs of messages as ranges (the default)", { origin: "nmh" }),
  json: flag("list each sequence as a line of JSON", { origin: "ours" }),
  debug: flag("describe the folder first", { hidden: true, minimum: 5 }),
};

type Options = SwitchValues<typeof switches>;

export const mark = defineCommand({
  summary: "add messages to sequences, remove them, or list them",
  usage: "[+folder] [msgs] [switches]",
  switches,
  run({ switches, operands }, mh) {
    const { sequence: names = [], action = names.length > 0 ? "add" : "list" } = switches;
    if (switches.json && action !== "list") fail("-json goes only with -list");
    const request = parseRequest(mh, operands, { fallback: action === "list" ? "all" : "cur" });
    const select = (change?: Change): Selection => {
      const selection = selectMessages(mh, request, change);
      if (switches.debug) debug(mh, selection);
      checkMayBePublic(selection.folder, switches.public);
      return selection;
    };

    if (action === "list") {
      listSequences(mh, select(), switches);
    } else {
      changeStore(mh, (change) => {
        const selection = select(change);
        if (names.length === 0) fail(`-${action} requires at least one -sequence argument`);
        change.allowUndo(`${describeSelection(mh, selection)} -${action} ${names.join(" ")}`);
        for (const name of names) (action === "add" ? add : remove)(mh, selection, name, switches);
      });
    }
    setCurrentFolder(mh, request.folder);
  },
});

function add(mh: Mh, { folder, messages }: Selection, name: string, options: Options): void {
  checkSequenceName(mh.dialect, name, folder.sequences);
  folder.sequences.add(name, messages, { zero: options.zero, isPublic: options.public });
}

function remove(mh: Mh, { folder, messages }: Selection, name: string, options: Options): void {
  const { sequences } = folder;
  checkSequenceName(mh.dialect, name, sequences);
  if (!options.zero && !sequences.has(name)) fail(`no such sequence as ${name}`);

  let members = (options.zero ? folder.messages : sequences.get(name)).without(messages);
  if (name === sequences.curName) {
    const isCovered = messages.first <= sequences.cur && sequences.cur <= messages.last;
    const isDeleted = isCovered && sequenceHabits(mh.dialect).deletesCur;
    members = isDeleted ? MessageSet.EMPTY : sequences.get(name);
  }
  sequences.set(name, members, options.public);
}

function listSequences(mh: Mh, { folder, messages }: Selection, options: Options): void {
  const { sequences } = folder;
  const { sequence: named, empty = true, range = true } = options;
  const habits = sequenceHabits(mh.dialect);
  for (const name of named ?? sequences.names) {
    const isCur = name === sequences.curName;
    const all = sequences.get(name);
    const members = habits.listsOnlyGivenMessages && !isCur ? all.within(messages) : all;
    if (members.isEmpty && (!empty || (isCur && !habits.listsEmptyCur))) continue;
    if (options.json) {
      const facts = { messages: [...members], private: sequences.isPrivate(name) };
      mh.stdout.line(jsonLine({ folder: folder.name, sequence: name, ...facts }));
      continue;
    }
    const isLabelled = sequences.isPrivate(name) && (!isCur || named || habits.labelsPrivateCur);
    const numbers = range ? members.toString() : [...members].join(" ");
    mh.stdout.line(`${name}${isLabelled ? " (private)" : ""}: ${numbers}`);
  }
}

function debug(mh: Mh, { folder, messages }: Selection): void {
  const facts = {
    profile: mh.profile.path,
    context: mh.context.path,
    folder: folder.path + (folder.isReadOnly ? " (read-only)" : ""),
    messages: folder.messages.toString(),
    selected: messages.toString(),
  };
  for (const [name, value] of Object.entries(facts)) mh.stdout.line(`${name.padEnd(8)} = ${value}`);
  mh.stdout.line();
}

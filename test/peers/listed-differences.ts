/** The rows of docs/compatibility.md that random sessions run into, each with a way to know it. */
import { dirname } from "node:path";
import type { Dialect } from "../../src/profile/dialect.ts";
import { MessageSet } from "../../src/store/sequences/message-set.ts";
import { formatSequences, parseSequences } from "../../src/store/sequences/sequence-text.ts";

/** The texts of a home's files by their names, beside `stdout`, `stderr` and `status`. */
export type State = Record<string, string>;

export interface Step {
  dialect: Dialect;
  command: string;
  before: State;
  theirs: State;
  ours: State;
}

/** Whether it accounts for the difference in one key of the two states. */
type Recognizer = (step: Step, key: string) => boolean;

const LISTED: Record<string, Recognizer> = {
  "The journal and the cache": ({ theirs }, key) =>
    /^Mail\/\.mmh-journal\/|^\.cache\//.test(key) && !(key in theirs),

  "A backup `,N` exists": ({ theirs }, key) => /\/,\d+\.\d+$/.test(key) && !(key in theirs),

  "The last sequence becomes empty": ({ theirs, ours }, key) =>
    isSequenceFile(key) && !theirs[key] && !ours[key],

  "A command changes no mark": ({ before, theirs, ours }, key) =>
    isSequenceFile(key) &&
    key in before &&
    ours[key] === before[key] &&
    theirs[key] === formatSequences(parseSequences(before[key])),

  "A private sequence loses its last message": keepsStaleMarks,

  "The order of the context's entries": ({ theirs, ours }, key) =>
    key.endsWith("/context") && haveSameLines(theirs[key], ours[key]),

  "The order of rmf's warnings": ({ command, theirs, ours }, key) =>
    command.startsWith("rmf ") && key === "stderr" && haveSameLines(theirs[key], ours[key]),

  "mmh fails without a word": ({ dialect, theirs, ours }, key) =>
    dialect.name === "mmh" &&
    key === "stderr" &&
    theirs[key] === "" &&
    /^folder: folder \S+ does not exist\n$/.test(ours[key]),

  "Other wording of errors": ({ theirs, ours }, key) =>
    key === "stderr" &&
    theirs[key] === "mhpath: Bug: message out of bounds\n" &&
    ours[key].startsWith("mhpath: no messages in range "),

  "`seq:prev` when cur is 1": (step) => {
    const { prev } = step.dialect.reservedNames;
    return new RegExp(`:${prev}( |$)`).test(step.command) && curBefore(step) === "1";
  },

  "`inc -nochangecur` into an empty folder": ({ command, before, theirs, ours }, key) => {
    if (!/^inc .*-nochangecur/.test(command) || !isSequenceFile(key)) return false;
    const siblings = Object.keys(before).filter((name) => dirname(name) === dirname(key));
    const wasEmpty = !siblings.some((name) => /\/\d+$/.test(name));
    return wasEmpty && theirs[key]?.replace(/^cur: \d+\n/, "") === (ours[key] ?? "");
  },

  "`refile` names the source twice as a destination": (step, key) => {
    const source = sourceFolder(step);
    const isNamedTwice = `${step.command} `.includes(` +${source} +${source} `);
    return step.command.startsWith("refile ") && isNamedTwice && /^Mail\//.test(key);
  },
};

/** The name of the listed difference that accounts for `key`, if one does. */
export function listedDifference(step: Step, key: string) {
  return Object.keys(LISTED).find((name) => LISTED[name](step, key));
}

/** mmh leaves the entry as it was, for the next message with one of those numbers to inherit. */
export function keepsStaleMarks({ dialect, theirs, ours }: Step, key: string) {
  if (dialect.name !== "mmh" || !key.endsWith("/context")) return false;
  const isStale = (line: string) => {
    const [, folder, numbers] = /^atr-\w+-\$HOME\/(.*): (.*)$/.exec(line) ?? [];
    return folder && [...MessageSet.parse(numbers)].every((n) => !(`${folder}/${n}` in theirs));
  };
  const lines = theirs[key].split("\n");
  return (
    lines.some(isStale) &&
    haveSameLines(lines.filter((line) => !isStale(line)).join("\n"), ours[key])
  );
}

function isSequenceFile(key: string) {
  return key.endsWith("/.mh_sequences");
}

function haveSameLines(a = "", b = "") {
  return a.split("\n").sort().join("\n") === b.split("\n").sort().join("\n");
}

/** The folder in which the command's message lists are read. */
function sourceFolder({ command, before }: Step) {
  const named = command.startsWith("refile ") ? / -src \+(\S+)/ : / \+([a-z]\S*)/;
  return (named.exec(command) ?? /^Current-Folder: (.*)/m.exec(contextOf(before)))?.[1];
}

function curBefore(step: Step) {
  const { cur } = step.dialect.reservedNames;
  const folder = `Mail/${sourceFolder(step)}`;
  const lines = `${contextOf(step.before)}${step.before[`${folder}/.mh_sequences`] ?? ""}`;
  return new RegExp(`^(?:${cur}|atr-${cur}-\\$HOME/${folder}): (\\d+)$`, "m").exec(lines)?.[1];
}

function contextOf(state: State) {
  return state["Mail/context"] ?? state[".mmh/context"];
}

/** The promise of docs/reliability.md, checked by reading the files with no help from the store's code. */
import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Home } from "../support/home.ts";

export interface State {
  /** The content of each message, by its path. */
  messages: Record<string, string>;
  /** For each folder and sequence, the subjects of its members. */
  marks: Record<string, string[]>;
  temporary: string[];
}

export function stateOf(home: Home): State {
  const files = home.snapshot("Mail");
  // A sent message carries the time, and its copy for the Fcc may be a second off.
  const stored = Object.entries(files).filter(([name]) => /\/\d+$/.test(name));
  const messages = Object.fromEntries(
    [...stored, ...spooled(home)].map(([name, text]) => [
      name,
      text.replace(/^(Delivery-)?Date: \w+,.*/gm, ""),
    ]),
  );
  const marks = {};
  const mark = (folder: string, name: string, list: string) => {
    const numbers = list.match(/\S+/g)?.flatMap((range) => {
      const [low, high = low] = range.split("-").map(Number);
      return Array.from({ length: high - low + 1 }, (_, index) => low + index);
    });
    const subjects = (numbers ?? []).flatMap(
      (number) => subjectOf(messages[`${folder}/${number}`]) ?? [],
    );
    if (subjects.length > 0) marks[`${folder} ${name}`] = subjects.sort();
  };
  for (const [path, text] of Object.entries(files)) {
    const folder = /^(.*)\/\.mh_sequences$/.exec(path)?.[1];
    if (folder)
      for (const [, name, list] of text.matchAll(/^(\w+):(.*)$/gm)) mark(folder, name, list);
  }
  for (const [, name, folder, list] of files["Mail/context"].matchAll(
    /^atr-(\w+)-\$HOME\/(.*):(.*)$/gm,
  )) {
    mark(folder, name, list);
  }
  const lasting = /\/$|\/(,?\d+(\.\d+)?|\.mh_sequences|context|lock|done-\d+|unfiled)$/;
  return { messages, marks, temporary: Object.keys(files).filter((name) => !lasting.test(name)) };
}

/** The whole messages in the spool. What a crash left of one being appended is only a copy. */
function spooled(home: Home) {
  const text = existsSync(join(home.path, "spool")) ? home.read("spool") : "";
  const entries = text.split(/^From .*\n/m).filter((entry) => entry.endsWith("text.\n\n"));
  return entries.map((entry, index) => [`spool ${index}`, entry.slice(0, -1)]);
}

export function subjectOf(message: string | undefined) {
  return /^Subject: (.*)/m.exec(message ?? "")?.[1];
}

/** The messages that are in each of the `wanted` states, but nowhere in `state`. */
function losses(state: State, ...wanted: State[]) {
  const [present, first, ...others] = [state, ...wanted].map(({ messages }) =>
    Object.values(messages).map(subjectOf),
  );
  return first
    .filter((subject) => others.every((all) => all.includes(subject)) && !present.includes(subject))
    .map((subject) => `lost: ${subject}`);
}

/** What is wrong with `state`, given the states before and after an undisturbed run. */
export function breaches(
  state: State,
  { before, after }: { before: State; after: State },
  { isSuccess, isStepwise }: { isSuccess: boolean; isStepwise?: boolean },
) {
  // A stepwise command may succeed in another way, as slocal does by falling back on the spool.
  const allowed = isSuccess && !isStepwise ? [after] : [before, after];
  const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);
  const whole = allowed.flatMap(({ messages }) => Object.values(messages));
  const sequences = new Set([state, before, after].flatMap(({ marks }) => Object.keys(marks)));
  const isEither = allowed.some(({ messages }) => same(messages, state.messages));

  return [
    ...losses(state, isSuccess ? after : before, after),
    ...Object.keys(state.messages)
      .filter((path) => !whole.includes(state.messages[path]))
      .map((path) => `damaged: ${path}`),
    ...[...sequences]
      .filter((name) => !allowed.some(({ marks }) => same(marks[name], state.marks[name])))
      .map((name) => `wrong marks: ${name}: ${state.marks[name]}`),
    ...state.temporary.map((name) => `left behind: ${name}`),
    ...(isStepwise || isEither ? [] : ["half done"]),
  ];
}

/** Filing mail by the file `rules` in the MH directory. */
import type { Mh } from "../../profile/mh.ts";
import { criterionFor, search } from "../../search/search.ts";
import { readFolder } from "../../store/folders/open.ts";
import { disposeOf, type Fate } from "../../store/messages/dispose.ts";
import type { MessageSet } from "../../store/sequences/message-set.ts";
import { attempt, fail, MhError } from "../../system/errors.ts";
import { below, readTextFile } from "../../system/files.ts";
import { parseRule, type Rule } from "./syntax.ts";

interface Arrival {
  folder: string;
  messages: MessageSet;
}

/** A message that a rule matched, under the number that it had. */
export interface Ruling extends Fate {
  disposal: Rule;
}

/** Fails at the first bad line. */
export function readRules(mh: Mh): Rule[] {
  const path = rulesPath(mh);
  const text = attempt(`unable to read ${path}`, () => readTextFile(path));
  return text
    .split(/\r?\n/)
    .flatMap((line, index) => atLine(mh, index + 1, () => parseRule(mh, line, index + 1)) ?? []);
}

/** Does what the rules say, as one step for `mmh undo`. Messages that none matches are left out. */
export async function applyRules(
  mh: Mh,
  rules: readonly Rule[],
  arrivals: readonly Arrival[],
): Promise<Ruling[]> {
  const rulings = matchRules(mh, rules, arrivals);
  if (rulings.length > 0) await disposeOf(mh, rulings);
  return rulings;
}

/** What `applyRules` would do, in the order of the messages. */
export function matchRules(mh: Mh, rules: readonly Rule[], arrivals: readonly Arrival[]): Ruling[] {
  return arrivals.flatMap(({ folder: name, messages }) => {
    if (messages.isEmpty) return [];
    const folder = readFolder(mh, name);
    // A new message may be the duplicate of an old one.
    const whole = { selections: [{ folder, messages: folder.messages }], isWide: false };
    let left = messages.within(folder.messages);
    const rulings = rules.flatMap((rule) => {
      if (left.isEmpty) return [];
      const criterion = atLine(mh, rule.line, () => criterionFor(mh, whole, rule.expression, rule));
      const scope = { selections: [{ folder, messages: left }], isWide: false };
      return search(mh, scope, criterion).hits.flatMap((hit) => {
        left = left.without(hit.messages);
        return Array.from(hit.messages, (number) => ({ folder: name, number, disposal: rule }));
      });
    });
    return rulings.sort((a, b) => a.number - b.number);
  });
}

/** Such as `+inbox 4: -refile +lists -seen (line 2)`. */
export function describeRuling({ folder, number, disposal }: Ruling): string {
  const { refile, mark, seen, rmm, line } = disposal;
  const actions = [
    ...refile.map((name) => `-refile +${name}`),
    ...mark.map((name) => `-mark ${name}`),
    ...(seen ? ["-seen"] : []),
    ...(rmm ? ["-rmm"] : []),
  ];
  return `+${folder} ${number}: ${actions.join(" ")} (line ${line})`;
}

export function rulesPath(mh: Mh): string {
  return below(mh.directory, "rules");
}

function atLine<T>(mh: Mh, line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof MhError)) throw error;
    return fail(`${rulesPath(mh)}, line ${line}: ${error.message.replace(/\s*\n\s*/g, " ")}`);
  }
}

/** One line of the rules file: an expression of pick's, and what to do with its matches. */
import type { Mh } from "../../profile/mh.ts";
import { parseExpression } from "../../search/expression.ts";
import { folderNamed } from "../../store/folders/names.ts";
import type { Disposal } from "../../store/messages/dispose.ts";
import { checkSequenceName } from "../../store/sequences/sequences.ts";
import { defineCommand, type Given } from "../../switches/command.ts";
import { criterionSwitches, ownCriterionSwitches } from "../../switches/criteria.ts";
import { flag, list, type SwitchValues, value } from "../../switches/declare.ts";
import { parseArguments } from "../../switches/parse.ts";
import { fail } from "../../system/errors.ts";

export interface Rule extends Disposal {
  line: number;
  /** Still in words, because a date or `-duplicates` has its meaning only when it is applied. */
  expression: Given[];
  regex: boolean;
  raw?: boolean;
}

const switches = {
  ...criterionSwitches(),
  thread: value("msg", "in the conversation of this message"),
  ...ownCriterionSwitches,
  refile: list("+folder", "file the message in this folder"),
  mark: list("sequence", "add it to this sequence"),
  seen: flag("take it out of the Unseen-Sequence"),
  rmm: flag("remove it"),
};

const grammar = defineCommand({
  summary: "a rule",
  usage: "expression actions",
  switches,
  takesComponents: true,
  run: () => undefined,
});

/** Gives undefined for a blank line or a comment. */
export function parseRule(mh: Mh, text: string, line: number): Rule | undefined {
  const words = splitWords(text);
  if (words.length === 0) return undefined;
  const parsed = parseArguments(grammar, words, mh.dialect.name);
  if (typeof parsed === "string") fail("-help and -version are no part of a rule");
  const { operands, given } = parsed;
  if (operands[0] !== undefined) fail(`${operands[0]} unexpected`);

  const options: SwitchValues<typeof switches> = parsed.switches;
  const { refile = [], mark = [], seen = false, rmm = false, regex = false, raw } = options;
  const none = (): Set<string> => new Set();
  parseExpression(mh, given, { isRegex: regex, conversationOf: none, duplicates: none });
  if (refile.length + mark.length === 0 && !seen && !rmm) {
    fail("no action: give -refile, -mark, -seen or -rmm");
  }
  for (const name of mark) checkSequenceName(mh.dialect, name);
  const folders = refile.map((word) =>
    /^\+./.test(word) ? folderNamed(mh, word) : fail(`-refile takes +folder, not "${word}"`),
  );
  return { line, expression: given, regex, raw, refile: folders, mark, seen, rmm };
}

const PIECE = /\\[\s"'\\]|"(?:\\.|[^"\\])*"|'[^']*'|[^\s"']/gs;
const WORD = new RegExp(`#.*|(?:${PIECE.source})+|(["'])`, "gs");

/** As the shell does, but a backslash before any ordinary character stays, for the pattern. */
export function splitWords(text: string): string[] {
  return Array.from(text.matchAll(WORD)).flatMap(([word, openQuote]) => {
    if (openQuote) fail(`missing closing ${openQuote}`);
    return word.startsWith("#") ? [] : word.replace(PIECE, unquoted);
  });
}

function unquoted(piece: string): string {
  if (piece.startsWith("'")) return piece.slice(1, -1);
  return piece.startsWith('"') ? piece.slice(1, -1).replace(/\\(["\\])/g, "$1") : piece.slice(-1);
}

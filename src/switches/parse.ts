import type { DialectName } from "../profile/dialect.ts";
import { fail } from "../system/errors.ts";
import type { Command, Given, Invocation } from "./command.ts";
import {
  isNative,
  listSpellings,
  matchSpellings,
  type Spelling,
  spellingsOf,
} from "./spellings.ts";

/** A switch that asks about the command, and so ends the parsing. */
export type Inquiry = "usage" | "explanation" | "version";

const INQUIRIES = new Map<string, Inquiry>([
  ["help", "usage"],
  ["version", "version"],
  ["Version", "version"],
  ["--help", "explanation"],
  ["--version", "version"],
]);

/** `switches` is filled as they are read, so after a failure it holds those before the bad one. */
export function parseArguments(
  command: Command,
  args: readonly string[],
  dialect: DialectName,
  switches: Record<string, unknown> = {},
): Invocation | Inquiry {
  const spellings = spellingsOf(command.switches);
  const given: Given[] = [];
  const rest = args.toReversed();

  for (let word = rest.pop(); word !== undefined; word = rest.pop()) {
    const longInquiry = word.startsWith("--") && INQUIRIES.get(word);
    if (longInquiry) return longInquiry;

    if (command.takesComponents && word.startsWith("--")) {
      given.push({ name: word.slice(1), value: takePattern(spellings, word, rest, dialect) });
      continue;
    }
    const spelling = word.startsWith("-") && identify(command, spellings, word, dialect);
    if (!spelling) {
      given.push({ value: word });
      continue;
    }
    const { key, name, declaration, isNegated } = spelling;
    const inquiry = INQUIRIES.get(key);
    if (inquiry) return inquiry;

    const argument = takeArgument(spelling, word, rest);
    const { secondArgument } = declaration;
    const second =
      secondArgument && (rest.pop() ?? fail(`missing ${secondArgument} argument to ${word}`));
    const into = declaration.into ?? key;
    switches[into] = declaration.read(
      { spelling: word, argument, second, isNegated },
      switches[into],
    );
    given.push({ name, spelling: word, value: argument });
  }

  const operands = given.flatMap(({ name, value = "" }) => (name === undefined ? value : []));
  return { switches, operands, given };
}

function identify(
  command: Command,
  spellings: Spelling[],
  word: string,
  dialect: DialectName,
): Spelling | undefined {
  const matches = matchSpellings(spellings, word.slice(1), dialect);
  if (matches.length > 1) {
    fail([`${word} ambiguous.  It matches`, ...listSpellings(matches, word === "-")].join("\n"));
  }
  return matches[0] ?? (command.keepsUnknownSwitches ? undefined : fail(`${word} unknown`));
}

/** Where `--name pattern` is only borrowed, a `--name` with no pattern is a mistaken switch. */
function takePattern(
  spellings: Spelling[],
  word: string,
  rest: string[],
  dialect: DialectName,
): string {
  const pattern = rest.pop();
  const isBorrowed = spellings.some(
    (each) => each.name.startsWith("-") && !isNative(each, dialect),
  );
  if (isBorrowed && (word === "--" || (pattern ?? "-").startsWith("-"))) fail(`${word} unknown`);
  return pattern ?? fail(`missing argument to ${word}`);
}

/** Takes the switch's argument, if it has one, from the end of `rest`. */
function takeArgument({ declaration }: Spelling, word: string, rest: string[]): string | undefined {
  if (declaration.argument === undefined) return undefined;
  const next = rest.at(-1);
  const { accepts = (text: string) => !text.startsWith("-"), isArgumentOptional } = declaration;
  if (next !== undefined && accepts(next)) return rest.pop();
  return isArgumentOptional ? undefined : fail(`missing argument to ${word}`);
}

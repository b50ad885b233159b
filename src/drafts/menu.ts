/** Questions that are answered with a verb and its arguments, such as "What now?". */
import type { Mh } from "../profile/mh.ts";
import { Exit } from "../system/errors.ts";
import { words } from "../system/text.ts";

export interface Menu {
  prompt: string;
  /** Each starts with its verb. Parentheses hold the shortest abbreviation, as in `(al)ist`. */
  options: readonly string[];
  /** Our own options. They take no abbreviation from the rest, and are listed only on a terminal. */
  additions?: readonly string[];
  /** Reads the line, after the prompt. Undefined is the end of input. */
  read: (prompt: string) => string | undefined | Promise<string | undefined>;
}

interface Answer {
  verb: string;
  /** What was typed after the verb. */
  rest: string;
}

/** Asks until the answer names one option. The end of input ends the command. */
export async function choose(
  mh: Mh,
  { prompt, options, additions = [], read }: Menu,
): Promise<Answer> {
  for (;;) {
    const line = (await read(prompt))?.trim();
    if (line === undefined) throw new Exit(1);

    const [word = "?"] = words(line);
    const native = matchOptions(options, word);
    const [match, ...others] = native.length > 0 ? native : matchOptions(additions, word);
    if (word.startsWith("?")) {
      const listed = mh.stdout.isTerminal ? [...options, ...additions] : options;
      mh.stdout.line(["Options are:", ...listed].join("\n  "));
    } else if (match === undefined) {
      mh.stdout.line(` -${word} unknown. Hit <CR> for help.`);
    } else if (others.length > 0) {
      mh.warn(ambiguity(word, [match, ...others]));
    } else {
      return { verb: verbOf(match), rest: line.slice(word.length).trim() };
    }
  }
}

/** nmh treats such words as switches, and so shows them with a dash. */
export function ambiguity(word: string, matches: readonly string[]): string {
  return [`-${word} ambiguous.  It matches`, ...matches].join("\n  -");
}

export function matchOptions(options: readonly string[], word: string): string[] {
  return options.filter((option) => {
    const shortest = /^\((\w+)\)/.exec(option)?.[1] ?? "";
    return verbOf(option).startsWith(word) && word.startsWith(shortest);
  });
}

function verbOf(option: string): string {
  return option.replace(/[()]| .*/g, "");
}

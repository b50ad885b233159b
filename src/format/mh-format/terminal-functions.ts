import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";

const COLORS = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

/** Every terminal in use today takes the ANSI sequences, so there is no need for terminfo. */
function isCapable({ env }: Mh): boolean {
  return Boolean(env.TERM) && env.TERM !== "dumb";
}

function attribute(takes: "nothing" | "text", code: (word: string) => number): FormatFunction {
  return {
    takes,
    gives: "string",
    compile({ mh, word }) {
      const sequence = `\x1b[${code(word)}m`;
      return () => (isCapable(mh) ? sequence : "");
    },
  };
}

function color(name: string): number {
  const index = COLORS.indexOf(name.toLowerCase());
  return index < 0 ? fail(`Unknown color name: ${name}`) : index;
}

export const TERMINAL_FUNCTIONS: FunctionTable = {
  bold: attribute("nothing", () => 1),
  underline: attribute("nothing", () => 4),
  standout: attribute("nothing", () => 7),
  resetterm: attribute("nothing", () => 0),
  fgcolor: attribute("text", (name) => 30 + color(name)),
  bgcolor: attribute("text", (name) => 40 + color(name)),
  hascolor: {
    takes: "nothing",
    gives: "boolean",
    compile:
      ({ mh }) =>
      () =>
        isCapable(mh),
  },
};

import type { Mh } from "../../profile/mh.ts";
import { type TerminalCodes, terminalCodes } from "../terminal-codes.ts";
import type { FormatFunction, FunctionTable } from "./definition.ts";

const COLORS = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];

function code(read: (codes: TerminalCodes, word: string) => string | undefined): FormatFunction {
  return {
    takes: "nothing",
    gives: "string",
    compile({ mh, word }) {
      const codes = terminalCodes(mh.env);
      const sequence = (codes && read(codes, word)) ?? "";
      return (machine) => machine.trust(sequence);
    },
  };
}

function color(layer: "foreground" | "background"): FormatFunction {
  const indexOf = (name: string): number => COLORS.indexOf(name.toLowerCase());
  return {
    ...code((codes, name) => codes.color?.(layer, indexOf(name))),
    takes: "text",
    complaint: (name) => (indexOf(name) < 0 ? "Unknown color name" : undefined),
  };
}

function capability(test: (mh: Mh) => boolean): FormatFunction {
  return {
    takes: "nothing",
    gives: "boolean",
    compile({ mh }) {
      const holds = test(mh);
      return () => holds;
    },
  };
}

export const TERMINAL_FUNCTIONS: FunctionTable = {
  bold: code(({ bold }) => bold),
  underline: code(({ underline }) => underline),
  standout: code(({ standout }) => standout),
  resetterm: code(({ reset }) => reset),
  fgcolor: color("foreground"),
  bgcolor: color("background"),
  hascolor: capability(({ env }) => terminalCodes(env)?.color !== undefined),
  styled: capability(({ stdout, env }) => stdout.isTerminal && !env.NO_COLOR),
};

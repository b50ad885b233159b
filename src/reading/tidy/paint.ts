import { terminalCodes } from "../../format/terminal-codes.ts";
import type { Host } from "../../system/host.ts";

const COLORS = { red: 1, green: 2, yellow: 3, blue: 4, magenta: 5, cyan: 6 };

export type Ink = keyof typeof COLORS | "bold";

/** Each line is painted by itself, since a pager may start a screen at any of them. */
export type Paint = (ink: Ink | undefined, line: string) => string;

export function painter({ env }: Host, isOnTerminal: boolean): Paint {
  const codes = isOnTerminal && !env.NO_COLOR ? terminalCodes(env) : undefined;
  return (ink, line) => {
    const code = ink && (ink === "bold" ? codes?.bold : codes?.color?.("foreground", COLORS[ink]));
    // terminfo's own reset also selects a character set, which `less -R` prints as text.
    return code && line !== "" ? `${code}${line}\x1b[m` : line;
  };
}

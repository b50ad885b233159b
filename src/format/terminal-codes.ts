/** What terminfo would say of the terminals in use today. All of them speak ANSI, with variations. */
import type { Environment } from "../system/host.ts";

export interface TerminalCodes {
  bold: string;
  underline: string;
  standout: string;
  reset: string;
  clear: string;
  /** Undefined if it has no colours. They count from 0, for black. */
  color: ((layer: "foreground" | "background", index: number) => string) | undefined;
}

/** The digit that starts the code for a colour. */
const LAYERS = { foreground: 3, background: 4 };

const XTERM: TerminalCodes = {
  bold: "\x1b[1m",
  underline: "\x1b[4m",
  standout: "\x1b[7m",
  reset: "\x1b(B\x1b[m",
  clear: "\x1b[H\x1b[2J",
  color: (layer, index) => `\x1b[${LAYERS[layer]}${index}m`,
};

const LIKE_VT100 = { reset: "\x1b[m\x0f", clear: "\x1b[H\x1b[J" };

/** How each family differs from xterm. The first match counts. */
const FAMILIES: [name: RegExp, differences: Partial<TerminalCodes>][] = [
  [/^screen(?!\.)/, { ...LIKE_VT100, standout: "\x1b[3m" }],
  [/^(tmux|linux|putty)/, LIKE_VT100],
  [/^vt1/, { ...LIKE_VT100, color: undefined }],
  [/^vt[2-5]\d\d/, { ...LIKE_VT100, reset: "\x1b[m\x1b(B", color: undefined }],
  [
    /^rxvt-unicode/,
    { reset: "\x1b[m\x1b(B", color: (layer, index) => `\x1b[${LAYERS[layer]}8;5;${index}m` },
  ],
  [/^(rxvt|Eterm)/, { reset: LIKE_VT100.reset }],
  [/^(ansi|cygwin)/, { ...LIKE_VT100, reset: "\x1b[0;10m" }],
  [/^xterm-color/, { reset: "\x1b[m" }],
  [/^xterm-(mono|r\d)/, { reset: "\x1b[m", color: undefined }],
];

/** Undefined where there is no terminal, or one that can only print. */
export function terminalCodes({ TERM: name }: Environment): TerminalCodes | undefined {
  if (!name || /^(dumb|unknown)/.test(name)) return undefined;
  return { ...XTERM, ...FAMILIES.find(([pattern]) => pattern.test(name))?.[1] };
}

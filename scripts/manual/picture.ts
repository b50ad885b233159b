/** The README's picture: a terminal with real output on the mail of `mmh demo`. */
import { appendFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createDemoHome, MODERN_FILES } from "../../src/cli/demo/mail.ts";
import { runCommand } from "../../src/cli/run.ts";
import { displayWidth } from "../../src/system/columns.ts";
import { processHost } from "../../src/system/host.ts";
import { Output } from "../../src/system/output.ts";

export const PICTURE = join(__dirname, "../../docs/screen.svg");

const COMMANDS = ["scan", "show 9"];
const NOW = new Date("2024-05-11T09:50:00Z");
const COLUMNS = 92;
const [CELL, LINE, MARGIN] = [8.4, 18, 16];
const [BACKGROUND, TEXT] = ["#1e222a", "#d7dae0"];
/** By the terminal's code for each. */
const COLORS: Record<string, string> = {
  ...{ 31: "#f0747e", 32: "#98c379", 33: "#e5c07b" },
  ...{ 34: "#61afef", 35: "#c678dd", 36: "#56b6c2" },
};

class Screen extends Output {
  text = "";

  override get isTerminal(): boolean {
    return true;
  }

  override write(data: string | Uint8Array): void {
    this.text += Buffer.from(data).toString();
  }
}

export async function drawPicture(): Promise<string> {
  const lines = (await session()).trimEnd().split("\n");
  const width = Math.ceil(COLUMNS * CELL) + 2 * MARGIN;
  const height = lines.length * LINE + 2 * MARGIN;
  const font = `font-family="ui-monospace, Menlo, Consolas, DejaVu Sans Mono, monospace" font-size="14"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" ${font} fill="${TEXT}">`,
    "<title>scan and show in the modern style</title>",
    `<rect width="100%" height="100%" rx="8" fill="${BACKGROUND}"/>`,
    ...lines.flatMap((line, row) =>
      line ? `<text y="${MARGIN + row * LINE + 14}">${spans(line)}</text>` : [],
    ),
    "</svg>\n",
  ].join("\n");
}

async function session(): Promise<string> {
  const home = mkdtempSync(join(tmpdir(), "mmh-picture-"));
  try {
    createDemoHome(home, MODERN_FILES);
    appendFileSync(join(home, ".mh_profile"), "moreproc:\n");
    // No descriptor has this number, so the size of the real terminal is not found.
    const screen = new Screen(2 ** 20);
    const terminal = { TERM: "xterm", COLUMNS: String(COLUMNS), LANG: "C.UTF-8" };
    const env = { ...terminal, HOME: home, MMH_ETCDIR: home };
    const host = { ...processHost(), env, stdout: screen, stderr: screen, now: () => NOW };
    for (const command of COMMANDS) {
      const [name = "", ...args] = command.split(" ");
      screen.line(`\x1b[35m$\x1b[m \x1b[1m${command}\x1b[m`);
      if ((await runCommand(host, name, args)) !== 0) throw new Error(screen.text);
      screen.line();
    }
    return screen.text;
  } finally {
    rmSync(home, { recursive: true });
  }
}

/** Each run of words is put at its own column, since viewers differ in fonts and in keeping spaces. */
function spans(line: string): string {
  let [column, color, weight, result] = [0, "", "", ""];
  for (const [run, code] of line.matchAll(/\x1b(?:\(B|\[(\d*)m)|[^\x1b ]+(?: [^\x1b ]+)*| +/g)) {
    if (code === "") [color, weight] = ["", ""];
    else if (code === "1") weight = ' font-weight="bold"';
    else if (code) color = ` fill="${COLORS[code] ?? TEXT}"`;
    if (run.startsWith("\x1b")) continue;
    const text = run.replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`).trim();
    const x = (MARGIN + column * CELL).toFixed(1);
    if (text) result += `<tspan x="${x}"${color}${weight}>${text}</tspan>`;
    column += displayWidth(run);
  }
  return result;
}

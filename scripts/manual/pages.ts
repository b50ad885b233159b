/** The part of each manual page that follows from the command's declaration. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { COMMANDS } from "../../src/cli/table.ts";
import type { Command } from "../../src/switches/command.ts";
import { describeSwitches } from "../../src/switches/help.ts";

export const PAGES = join(__dirname, "../../docs/commands");

const END = "<!-- The text above is made by `npm run docs`. -->\n";

/** Each command's page as it is and as it should be. */
export function manualPages(): Promise<{ path: string; actual: string; expected: string }[]> {
  const pages = Array.from(COMMANDS, async ([name, load]) => {
    const path = join(PAGES, `${name}.md`);
    const actual = existsSync(path) ? readFileSync(path, "utf8") : "";
    const prose = actual.includes(END)
      ? actual.slice(actual.indexOf(END) + END.length)
      : `\n${actual}`;
    return { path, actual, expected: head(name, await load()) + END + prose };
  });
  return Promise.all(pages);
}

function head(name: string, command: Command): string {
  const switches = describeSwitches(command)
    .filter(({ synopsis }) => !/^-(help|[Vv]ersion)$/.test(synopsis))
    .map(({ synopsis, help }) => `- \`${synopsis}\`: ${help.replace(/[*_<\\]/g, "\\$&")}\n`);
  const summary = command.summary.replace(/^./, (first) => first.toUpperCase());
  const blocks = [
    `# ${name}\n`,
    `${summary}.\n`,
    `    ${name} ${command.usage.replaceAll(/\n */g, "\n    ")}\n`,
    switches.join(""),
  ];
  return `${blocks.filter(Boolean).join("\n")}\n`;
}

import { fail } from "./errors.ts";
import type { Host } from "./host.ts";
import { commandLine, findProgram, runProgram } from "./programs.ts";
import { shellCommand } from "./shell.ts";
import { words } from "./text.ts";

const OPENERS = process.platform === "darwin" ? ["open"] : ["xdg-open", "sensible-browser"];

/** $BROWSER is a list of commands with colons between, and `%s` is where one wants the address. */
export function openInBrowser(host: Host, address: string): void {
  const { BROWSER } = host.env;
  const browser =
    (BROWSER ? BROWSER.split(":") : OPENERS).find((command) =>
      findProgram(host, words(command)[0] ?? ""),
    ) ??
    (BROWSER || fail("no browser found: set $BROWSER"));
  // No argument can hold a NUL, and a browser for the terminal may print what it is given.
  const argument = address.replace(/\p{Cc}/gu, encodeURIComponent);
  const argv = browser.includes("%s")
    ? shellCommand(browser, /%(s)/g, () => [argument])
    : commandLine(browser, [argument]);
  const status = runProgram(host, argv);
  if (status !== 0) fail(`${browser}: exited ${status}`);
}

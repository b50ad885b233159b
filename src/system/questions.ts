import type { Host } from "./host.ts";

/** Asks for one line. Gives undefined at the end of input. */
export function ask({ stdin, stdout }: Host, prompt: string): string | undefined {
  stdout.write(prompt);
  stdout.flush();
  return stdin.line()?.trim();
}

/** Asks until the answer is yes or no, or any start of them. The end of input is a no. */
export function askYesOrNo(host: Host, prompt: string): boolean {
  for (;;) {
    const answer = ask(host, prompt)?.toLowerCase();
    if (answer === undefined) return false;
    if (answer !== "" && "yes".startsWith(answer)) return true;
    if (answer !== "" && "no".startsWith(answer)) return false;
    host.stdout.line("Please answer yes or no.");
  }
}

/** Asks on a terminal. Anywhere else MH takes the answer to be yes. */
export function confirm(host: Host, prompt: string): boolean {
  return !host.stdin.isTerminal || askYesOrNo(host, prompt);
}

import type { Host } from "../host.ts";

/** Asks for one line. Gives undefined at the end of input. */
export function ask({ stdin, stdout }: Host, prompt: string): string | undefined {
  stdout.write(prompt);
  stdout.flush();
  return stdin.line()?.trim();
}

/** Asks until the answer is one of `choices`, or the start of one. Undefined is the end of input. */
export function askAmong<Choice extends string>(
  host: Host,
  prompt: string,
  choices: readonly Choice[],
): Choice | undefined {
  for (;;) {
    const answer = ask(host, prompt);
    if (answer === undefined) return undefined;
    const isQuery = answer === "" || answer.startsWith("?");
    const choice = choices.find((word) => !isQuery && word.startsWith(answer.toLowerCase()));
    if (choice) return choice;
    host.stdout.line(isQuery ? ["Options are:", ...choices].join("\n  ") : `${answer}: unknown.`);
  }
}

/** The end of input is a no. */
export function askYesOrNo(host: Host, prompt: string): boolean {
  return askAmong(host, prompt, ["no", "yes"]) === "yes";
}

/** Asks on a terminal. Anywhere else MH takes the answer to be yes. */
export function confirm(host: Host, prompt: string): boolean {
  return !host.stdin.isTerminal || askYesOrNo(host, prompt);
}

/** Asking for a line on a terminal, with editing, history and completion of file names. */
import { createInterface } from "node:readline";
import { Exit, FORBIDDEN, MISSING, tolerating } from "../errors.ts";
import { below, isDirectory, readDirectory } from "../files.ts";
import type { Host } from "../host.ts";
import { library } from "../libraries.ts";
import { ask } from "./questions.ts";
import { reopenTerminal } from "./typing.ts";

export class LineEditor {
  private history: string[] = [];
  /** Lines that were pasted along with an earlier one. */
  private readonly waiting: string[] = [];

  constructor(private readonly host: Host) {}

  /** Gives undefined at the end of input. Tab completes names that start from `directory`. */
  async ask(prompt: string, directory: string): Promise<string | undefined> {
    const { host, waiting } = this;
    if (waiting.length > 0) return waiting.shift();
    // Streams on descriptors of their own leave ours as an editor expects to find them.
    const fd = reopenTerminal(host.stdin.fd);
    if (fd === undefined) return ask(host, prompt);
    const input = new (library.tty().ReadStream)(fd);
    const lastLine = prompt.lastIndexOf("\n") + 1;
    host.stdout.write(prompt.slice(0, lastLine));
    host.stdout.flush();

    const reader = createInterface({
      input,
      output: process.stdout,
      prompt: prompt.slice(lastLine),
      history: this.history,
      completer: (line: string) => completions(line, directory),
    });
    try {
      await new Promise((resolve, reject) => {
        reader.on("history", (history) => (this.history = history));
        reader.on("line", (line) => resolve(waiting.push(line)));
        reader.on("close", resolve);
        reader.on("SIGINT", () => reject(new Exit(1)));
        reader.on("SIGCONT", () => reader.prompt());
        reader.prompt();
      });
    } finally {
      reader.close();
      input.destroy();
      if (waiting.length === 0) host.stdout.line();
    }
    return waiting.shift();
  }
}

/** What the last word of `line` may become, written for a shell to read; then that word. */
function completions(line: string, directory: string): [string[], string] {
  const word = line.split(/(?<!\\) /).at(-1) ?? "";
  const parent = word.slice(0, word.lastIndexOf("/") + 1);
  const path = below(directory, parent.replace(/\\(.)/g, "$1"));
  const entries = tolerating([...MISSING, ...FORBIDDEN], () => readDirectory(path)) ?? [];
  const matches = entries.flatMap(({ name }) => {
    const spelled = parent + name.replace(/[^\w.,+@%=:\-\u00a0-\uffff]/g, "\\$&");
    const isHidden = name.startsWith(".") && word === parent;
    if (isHidden || !spelled.startsWith(word) || /\p{Cc}/u.test(name)) return [];
    return isDirectory(below(path, name)) ? `${spelled}/` : spelled;
  });
  return [matches.sort(), word];
}

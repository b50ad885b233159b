import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { ask } from "../../system/terminal/questions.ts";

/** A question that has a usual answer is put only on a terminal, and not under `--yes`. */
export class Questions {
  readonly areAsked: boolean;

  constructor(
    private readonly mh: Mh,
    yes = false,
  ) {
    this.areAsked = mh.stdin.isTerminal && !yes;
  }

  required(question: string, flag: string): string {
    const answer = ask(this.mh, `${question}: `);
    if (answer === undefined || !this.mh.stdin.isTerminal) this.mh.stdout.line();
    return answer || fail(`there was no answer; give --${flag}`);
  }

  optional(question: string, usual: string): string {
    return this.answer(usual ? `${question} [${usual}]: ` : `${question}: `) || usual;
  }

  /** The usual answer is yes. */
  agrees(question: string): boolean {
    for (;;) {
      const answer = this.answer(`${question} [Y/n] `).toLowerCase();
      if ("yes".startsWith(answer) || "no".startsWith(answer)) return !answer.startsWith("n");
    }
  }

  private answer(prompt: string): string {
    return this.areAsked ? (ask(this.mh, prompt) ?? fail("there was no answer")) : "";
  }
}

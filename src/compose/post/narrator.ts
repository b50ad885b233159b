import { sendingHabits } from "../../profile/habits/sending.ts";
import type { Mh } from "../../profile/mh.ts";

/** The running report of `post -verbose`. Without that switch it prints nothing. */
export interface Narrator {
  say(line: string): void;
  /** Marks the start or the end of a step. */
  step(name: string): void;
}

export function narratorFor(mh: Mh, { verbose }: { verbose?: boolean }): Narrator {
  const say = (line: string): void => {
    if (!verbose || !sendingHabits(mh.dialect).narrates) return;
    mh.stdout.line(line);
    mh.stdout.flush();
  };
  return { say, step: (name) => say(` -- ${name} --`) };
}

import { sendingHabits } from "../../profile/habits/sending.ts";
import type { Mh } from "../../profile/mh.ts";

/** The running report of `post -verbose`. Without that switch it prints nothing. */
export interface Narrator {
  say(line: string): void;
  /** Marks the start or the end of a step. */
  step(name: string): void;
  /** The only line of a dialect that names no steps. */
  announceFolders(words: readonly string[]): void;
}

export function narratorFor(mh: Mh, { verbose }: { verbose?: boolean }): Narrator {
  const { narrates } = sendingHabits(mh.dialect);
  const print = (line: string, isWanted: boolean): void => {
    if (!verbose || !isWanted) return;
    mh.stdout.line(line);
    mh.stdout.flush();
  };
  return {
    say: (line) => print(line, narrates),
    step: (name) => print(` -- ${name} --`, narrates),
    announceFolders(words) {
      const folders = words.map((word) => word.replace(/^(?![+@])/, "+"));
      print(`Fcc:  ${folders.join(" ")}`, !narrates && folders.length > 0);
    },
  };
}

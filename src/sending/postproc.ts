/** Running the program that posts, with what the profile has to tell it. */
import { profileAliasFiles } from "../aliases/aliases.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { runUserProgram } from "../profile/procs.ts";
import type { Redirection } from "../system/programs.ts";

export function runPostproc(mh: Mh, args: readonly string[], to?: Redirection): Promise<number> {
  const program = mh.profile.get("postproc");
  return program
    ? runUserProgram(mh, program, args, to)
    : mh.run(sendingHabits(mh.dialect).poster, args, to);
}

/** nmh's post reads no profile, so a user's own postproc expects these around `switches`. */
export function withProfileSwitches(mh: Mh, switches: readonly string[]): string[] {
  if (sendingHabits(mh.dialect).posterReadsProfile) return [...switches];
  const entries = ["fileproc", "mhlproc", "credentials"].flatMap((name) => {
    const value = mh.profile.get(name);
    return value ? [`-${name}`, value] : [];
  });
  const aliases = profileAliasFiles(mh).flatMap((file) => ["-alias", file]);
  return ["-library", mh.root, ...entries, ...switches, ...aliases];
}

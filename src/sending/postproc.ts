/** Running the program that posts, with what the profile has to tell it. */
import { profileAliasFiles } from "../aliases/aliases.ts";
import { readHeader } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { runUserProgram } from "../profile/procs.ts";
import { below } from "../system/files.ts";
import type { Redirection } from "../system/programs.ts";
import { readDraft } from "./post/post.ts";
import { withSpool } from "./post/spool.ts";
import { wantedProtection } from "./wanted.ts";

/** The last of `args` is the message. */
export async function runPostproc(
  mh: Mh,
  args: readonly string[],
  to?: Redirection,
): Promise<number> {
  const program = mh.profile.get("postproc");
  if (!program) return mh.run(sendingHabits(mh.dialect).poster, args, to);
  const path = args.at(-1) ?? "";
  const header = args.includes("-whom") ? undefined : withSource(below(mh.cwd, path), readHeader);
  const wanted = header && wantedProtection(mh, header, args.includes("-dist"));
  if (!wanted) return runUserProgram(mh, program, args, to);

  // The program may know nothing of the fields that ask, so it never sees the message in clear.
  const { protectedDraft } = await import("./protection.ts");
  const alias = args.filter((_, index) => args[index - 1] === "-alias");
  const content = protectedDraft(mh, { path, outgoing: readDraft(mh, header, { alias }) }, wanted);
  return withSpool(mh, (spool) =>
    runUserProgram(mh, program, args.with(-1, spool.write(content)), to),
  );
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

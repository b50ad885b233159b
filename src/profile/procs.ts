import { basename } from "node:path";
import { commandLine, findProgram, type Redirection, runProgram } from "../system/programs.ts";
import { type Mh, sharingContext } from "./mh.ts";

/** The command that stands behind each `*proc` entry until the user names another. */
export const BUILT_IN_PROCS = {
  buildmimeproc: "mhbuild",
  fileproc: "refile",
  incproc: "inc",
  listproc: "show",
  mailproc: "mhmail",
  mhlproc: "mhl",
  packproc: "packf",
  postproc: "post",
  sendproc: "send",
  showmimeproc: "mhshow",
  showproc: "mhl",
  whatnowproc: "whatnow",
  whomproc: "whom",
};

/** Runs the profile's program for `proc`, or our own command in this process. Gives its status. */
export function runProc(
  mh: Mh,
  proc: keyof typeof BUILT_IN_PROCS,
  args: readonly string[],
  to?: Redirection,
): Promise<number> {
  const program = mh.profile.get(proc);
  return program ? runUserProgram(mh, program, args, to) : mh.run(BUILT_IN_PROCS[proc], args, to);
}

/** Runs a program as the profile or a switch gives it, with `args` after its own. */
export async function runUserProgram(
  mh: Mh,
  program: string,
  args: readonly string[],
  to?: Redirection,
): Promise<number> {
  const argv = commandLine(program, args);
  const [path = "", ...rest] = argv;
  // A profile may still name /usr/lib/mh/mhl, though the MH that was there has gone.
  const isOurs = mh.hasCommand(basename(path)) && !findProgram(mh, path);
  if (isOurs) return mh.run(basename(path), rest, to);
  return sharingContext(mh.context, () => runProgram(mh, argv, to));
}

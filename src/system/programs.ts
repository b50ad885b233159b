import { constants } from "node:fs";
import { explained, fail } from "./errors.ts";
import { allows, below, isDirectory } from "./files.ts";
import type { Environment, Host } from "./host.ts";
import { library } from "./libraries.ts";
import { Output } from "./output.ts";
import { spawnSync } from "./spawning.ts";
import { words } from "./text.ts";

const SHELL_SYNTAX = /[$&*(){}[\]'";\\|?<>~`\n]/;

/** What a program gets in place of the command's own surroundings. Streams are descriptors. */
export interface Redirection {
  stdin?: number;
  stdout?: number;
  stderr?: number;
  cwd?: string;
  /** Added to the environment; an undefined value removes the variable. */
  env?: Environment;
}

/**
 * The argument vector for a program named in the profile: split at spaces, or handed to the shell
 * if it has shell syntax. Either way `args` stay literal.
 */
export function commandLine(program: string, args: readonly string[] = []): string[] {
  if (SHELL_SYNTAX.test(program)) return ["/bin/sh", "-c", `${program} "$@"`, "/bin/sh", ...args];
  const programWords = words(program);
  if (programWords.length === 0) fail("the name of a program to run is empty");
  return [...programWords, ...args];
}

/** Runs a program to its end. Gives its status, which is 128 + N after signal N. */
export function runProgram(host: Host, argv: readonly string[], to: Redirection = {}): number {
  const [program = "", ...args] = argv;
  host.stdout.flush();
  Output.wipeTransient();
  const { error, status, signal } = ignoringInterrupts(() =>
    spawnSync(program, args, {
      cwd: to.cwd ?? host.cwd,
      env: { ...host.env, ...to.env },
      stdio: [to.stdin ?? host.stdin.fd, to.stdout ?? host.stdout.fd, to.stderr ?? host.stderr.fd],
    }),
  );
  if (error) throw explained(`unable to exec ${program}`, error);
  return signal ? 128 + library.os().constants.signals[signal] : (status ?? 1);
}

/** As in system(3): a Ctrl-C typed at an editor or a pager is meant for it, not for us. */
function ignoringInterrupts<T>(wait: () => T): T {
  const ignore = (): void => undefined;
  process.on("SIGINT", ignore).on("SIGQUIT", ignore);
  try {
    return wait();
  } finally {
    process.off("SIGINT", ignore).off("SIGQUIT", ignore);
  }
}

/** The file that the shell would run for `program`. */
export function findProgram({ env, cwd }: Host, program: string): string | undefined {
  const directories = program.includes("/") ? [cwd] : (env.PATH ?? "/usr/bin:/bin").split(":");
  return directories
    .map((directory) => below(below(cwd, directory), program))
    .find((path) => allows(path, constants.X_OK) && !isDirectory(path));
}

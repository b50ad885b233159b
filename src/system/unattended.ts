/** Running a program that nobody watches, as a delivery agent must. */
import { describeError, tolerating } from "./errors.ts";
import type { Environment } from "./host.ts";
import { spawn } from "./spawning.ts";

interface Surroundings {
  stdin: number;
  /** By default, its output is thrown away. */
  stdout?: number;
  cwd: string;
  /** Its whole environment. */
  env: Environment;
  seconds: number;
}

/**
 * The program has no terminal, makes private files, and is killed with its children when its time
 * is up. Gives undefined if it succeeded, and otherwise a few words on how it ended.
 */
export function runUnattended(
  argv: readonly string[],
  { stdin, stdout, cwd, env, seconds }: Surroundings,
): Promise<string | undefined> {
  const [program = "", ...args] = argv;
  const mask = process.umask(0o077);
  try {
    const stdio = [stdin, stdout ?? "ignore", "ignore"] as const;
    const child = spawn(program, args, { cwd, env, detached: true, stdio: [...stdio] });
    const timer = setTimeout(() => {
      const { pid } = child;
      if (pid !== undefined) tolerating(["ESRCH", "EPERM"], () => process.kill(-pid, "SIGKILL"));
    }, seconds * 1000);
    return new Promise<string | undefined>((resolve) => {
      child.on("error", (error) => resolve(describeError(error)));
      child.on("exit", (status, signal) => {
        if (signal) resolve(`killed by ${signal}`);
        else resolve(status === 0 ? undefined : `exited ${String(status)}`);
      });
    }).finally(() => clearTimeout(timer));
  } finally {
    process.umask(mask);
  }
}

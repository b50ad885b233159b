/** Getting a password without its passing through the screen, a file or an argument list. */
import { explained } from "../errors.ts";
import type { Environment, Host } from "../host.ts";
import { spawnSync } from "../spawning.ts";
import { fromBytes } from "../text.ts";

/** Node can turn echo off only along with line editing. The traps restore it after a Ctrl-C. */
const READ_UNECHOED = `
  saved=$(stty -g) || exit
  trap 'stty "$saved"; echo >&2' EXIT
  trap 'exit 1' HUP INT QUIT TERM
  stty -echo && printf %s "$PROMPT" >&2 && IFS= read -r secret && printf %s "$secret"`;

/** Asks on standard error for a line that is not echoed. Gives undefined at the end of input. */
export function askSecret(host: Host, prompt: string): string | undefined {
  if (host.stdin.isTerminal) return shellOutput(host, READ_UNECHOED, { PROMPT: prompt });
  host.stderr.write(prompt);
  host.stderr.flush();
  const line = host.stdin.line();
  host.stderr.line();
  host.stderr.flush();
  return line?.replace(/\r$/, "");
}

/** What a shell command prints; undefined if it fails. */
export function shellOutput(host: Host, command: string, env: Environment): string | undefined {
  host.stdout.flush();
  const { error, status, stdout } = spawnSync("/bin/sh", ["-c", command], {
    cwd: host.cwd,
    env: { ...host.env, ...env },
    stdio: [host.stdin.fd, "pipe", host.stderr.fd],
  });
  if (error) throw explained("unable to exec /bin/sh", error);
  return status === 0 ? fromBytes(stdout) : undefined;
}

import type { ChildProcess } from "node:child_process";
import type { Duplex, Writable } from "node:stream";
import { Exit, fail } from "../errors.ts";
import type { Host } from "../host.ts";
import { CLOSED_PIPE_STATUS, Output } from "../output.ts";
import { commandLine, findProgram } from "../programs.ts";
import { spawn } from "../spawning.ts";

/** Ends the command quietly if `status` says that the user has quit the pager. */
export function unlessQuit(status: number): number {
  if (status === CLOSED_PIPE_STATUS) throw new Exit(status);
  return status;
}

/**
 * Gives `use` a host whose output goes through `pager`, if there is one and the output is a
 * terminal. If the user quits the pager early, `use` is cut short and the result is undefined.
 */
export async function withPager<H extends Host, T>(
  host: H,
  pager: string | undefined,
  use: (paged: H) => T | Promise<T>,
): Promise<T | undefined> {
  if (!pager || !host.stdout.isTerminal) return use(host);
  const [program = "", ...args] = commandLine(pager);
  if (!findProgram(host, program)) {
    host.stderr.line(`unable to exec ${program}: No such file or directory`);
    host.stderr.flush();
    return use(host);
  }

  host.stdout.flush();
  const [child, pipe] = startPager(host, program, args);
  const ended = new Promise((resolve) => child.on("exit", resolve).on("error", resolve));
  const output = new Output(descriptorOf(pipe) ?? fail(`unable to exec ${program}`));
  // A Ctrl-C is meant for the pager, which would be left holding the terminal if we died.
  const ignore = (): void => undefined;
  process.on("SIGINT", ignore).on("SIGQUIT", ignore);
  try {
    const result = await use({ ...host, stdout: output });
    output.flush();
    return result;
  } catch (error) {
    if (error instanceof Exit) return undefined;
    throw error;
  } finally {
    pipe?.destroy();
    await ended;
    process.off("SIGINT", ignore).off("SIGQUIT", ignore);
  }
}

/** Gives the pipe to it too. That outlives it, or the number might be used again while we write. */
function startPager(
  { cwd, env, stdout, stderr }: Host,
  program: string,
  args: string[],
): [ChildProcess, Writable | null] {
  if (!process.versions.bun) {
    const child = spawn(program, args, { cwd, env, stdio: ["pipe", stdout.fd, stderr.fd] });
    const pipe = child.stdin;
    child.stdin = null;
    return [child, pipe];
  }
  // Bun tells the descriptor of any pipe but that to a standard input, so a shell moves it there.
  const child = spawn("/bin/sh", ["-c", 'exec "$@" <&3 3<&-', "sh", program, ...args], {
    cwd,
    env,
    stdio: ["ignore", stdout.fd, stderr.fd, "pipe"],
  });
  const pipe = child.stdio[3] as Duplex;
  pipe.allowHalfOpen = true;
  return [child, pipe.on("error", () => undefined)];
}

/** Our output is synchronous and viewers inherit it, so it needs the descriptor, not the stream. */
function descriptorOf(stream: Writable | null): number | undefined {
  return (stream as { _handle?: { fd: number } } | null)?._handle?.fd;
}

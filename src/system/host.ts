import { readFileSync } from "node:fs";
import { ignoringSystemErrors, MISSING, tolerating } from "./errors.ts";
import { realPath } from "./files.ts";
import { Input } from "./input.ts";
import { library } from "./libraries.ts";
import { Output } from "./output.ts";
import { fromBytes } from "./text.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** All that a command knows of its process. Tests, and commands that run others, make their own. */
export interface Host {
  /** The path by which our file was run, which may be a link. */
  readonly executable: string;
  readonly env: Environment;
  readonly cwd: string;
  readonly stdin: Input;
  readonly stdout: Output;
  readonly stderr: Output;
  readonly now: () => Date;
}

export function processHost(): Host {
  return {
    executable: process.argv[1] ?? process.execPath,
    env: processEnvironment(),
    // `rmf` may have removed the directory that the user's shell is in. Dash then empties $PWD.
    cwd: tolerating(MISSING, workingDirectory) ?? (process.env.PWD || "."),
    stdin: new Input(0),
    stdout: new Output(1),
    stderr: new Output(2),
    now: () => new Date(),
  };
}

export function processArguments(): string[] {
  const args = process.argv.slice(2);
  return originalsOf(args, "cmdline")?.slice(-args.length) ?? args;
}

function processEnvironment(): Environment {
  const settings = originalsOf(Object.values(process.env), "environ");
  if (!settings) return process.env;
  return Object.fromEntries(settings.map((text) => text.split(/=(.*)/s, 2) as [string, string]));
}

/** Undefined unless Node has replaced bytes that are not UTF-8, and Linux has the originals. */
function originalsOf(texts: readonly (string | undefined)[], file: string): string[] | undefined {
  if (!texts.some((text) => text?.includes("\ufffd"))) return undefined;
  const bytes = tolerating(MISSING, () => readFileSync(`/proc/self/${file}`));
  return bytes && fromBytes(bytes).split("\0").slice(0, -1);
}

function workingDirectory(): string {
  const cwd = process.cwd();
  return cwd.includes("\ufffd") ? realPath(".") : cwd;
}

export function homeDirectory({ env }: Host): string {
  return env.HOME || library.os().userInfo().homedir;
}

export const PROCESS_ID = process.pid;

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/**
 * Moves the process into `directory`, and gives the function that moves it back; undefined if it
 * cannot. This is only for speed: all our other paths are absolute, or start from the Host's `cwd`.
 */
export function enterDirectory(directory: string): (() => void) | undefined {
  const before = ignoringSystemErrors(() => {
    const cwd = process.cwd();
    process.chdir(directory);
    return cwd;
  });
  return before === undefined ? undefined : () => ignoringSystemErrors(() => process.chdir(before));
}

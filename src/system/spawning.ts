/** Starting programs with arguments, a directory or an environment that need not be UTF-8. */
import type * as ChildProcess from "node:child_process";
import { library } from "./libraries.ts";
import { hasStrayBytes, toBytes } from "./text.ts";

type Options = Pick<ChildProcess.SpawnOptions, "cwd" | "env">;

export const spawn = ((program: string, args: readonly string[], options: Options) =>
  library.childProcess().spawn(...inUtf8(program, args, options))) as typeof ChildProcess.spawn;

export const spawnSync = ((program: string, args: readonly string[], options: Options) =>
  library
    .childProcess()
    .spawnSync(...inUtf8(program, args, options))) as typeof ChildProcess.spawnSync;

/** Node passes on nothing but UTF-8, so a shell is told to make any other bytes. */
function inUtf8(
  program: string,
  args: readonly string[],
  options: Options,
): [program: string, args: readonly string[], options: Options] {
  const cwd = String(options.cwd ?? ".");
  const settings = Object.entries(options.env ?? {})
    .map(([name, value = ""]) => `${name}=${value}`)
    .filter(hasStrayBytes);
  const argv = [program, ...args];
  if (settings.length === 0 && ![cwd, ...argv].some(hasStrayBytes)) return [program, args, options];
  const exported = settings.map((setting) => `export ${quoted(setting)}; `).join("");
  const script = `${exported}cd ${quoted(cwd)} && exec ${argv.map(quoted).join(" ")}`;
  return ["/bin/sh", ["-c", script], { ...options, cwd: undefined }];
}

function quoted(word: string): string {
  const made = (stray: string): string =>
    `'"$(printf '\\${toBytes(stray)[0]?.toString(8) ?? ""}')"'`;
  return `'${word.replaceAll("'", "'\\''").replace(/[\udc80-\udcff]/gu, made)}'`;
}

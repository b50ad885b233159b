import { basename } from "node:path";
import { attempt, fail, FORBIDDEN, MISSING, tolerating } from "../system/errors.ts";
import {
  below,
  link,
  lstat,
  makeDirectory,
  readAt,
  readFile,
  readLink,
  rename,
  replaceFile,
  stat,
  symlink,
  unlink,
  unlinkIfPresent,
  withFile,
} from "../system/files.ts";
import type { Host } from "../system/host.ts";
import { uniqueName } from "../system/temporary.ts";
import { SIGNATURE } from "./signature.ts";
import { COMMANDS } from "./table.ts";

const NAMES = [...COMMANDS.keys(), "mmh"];

export function install(
  host: Host,
  directory: string,
  options: { symlink?: boolean; force?: boolean },
): void {
  const taken = NAMES.filter((name) => isForeign(below(directory, name)));
  const blocking = options.force
    ? taken.filter((name) => lstat(below(directory, name))?.isDirectory())
    : taken;
  if (blocking.length > 0) {
    const remedy = options.force ? "they are directories" : "use --force to replace them";
    fail(`${directory} has files that are not ours (${blocking.join(", ")}): ${remedy}`);
  }

  attempt(`unable to install in ${directory}`, () => {
    const executable = below(directory, "mmh");
    const content = readFile(host.executable);
    makeDirectory(directory, 0o755);
    putInPlace(executable, (path) => replaceFile(path, content, { mode: 0o755 }));
    for (const name of COMMANDS.keys()) linkCommand(directory, name, options);
  });
  host.stdout.line(`Installed mmh and ${COMMANDS.size} commands in ${directory}.`);
}

export function linkCommand(directory: string, name: string, options: { symlink?: boolean }): void {
  putInPlace(below(directory, name), (path) =>
    options.symlink ? symlink("mmh", path) : link(below(directory, "mmh"), path),
  );
}

export function uninstall(host: Host, directory: string): void {
  const ours = NAMES.map((name) => below(directory, name)).filter(isOurs);
  if (ours.length === 0) fail(`nothing of ours is installed in ${directory}`);
  for (const path of ours) attempt(`unable to remove ${path}`, () => unlink(path));
  host.stdout.line(`Removed ${ours.length} files from ${directory}.`);
}

/** Makes the file under another name first, so that a command is never missing or half there. */
export function putInPlace(path: string, make: (path: string) => void): void {
  const temporary = `${path}.${uniqueName()}`;
  try {
    make(temporary);
    rename(temporary, path);
  } finally {
    unlinkIfPresent(temporary);
  }
}

function isForeign(path: string): boolean {
  return lstat(path) !== undefined && !isOurs(path);
}

/** Whether the file is some version of mmh, or a link to one or to where one was. */
export function isOurs(path: string): boolean {
  const stats = tolerating(["ELOOP", ...FORBIDDEN], () => stat(path));
  if (!stats) return basename(tolerating(FORBIDDEN, () => readLink(path)) ?? "") === "mmh";
  const end = (): Buffer =>
    withFile(path, "r", (fd) => readAt(fd, Math.max(0, stats.size - 100), 100));
  return (
    stats.isFile() && Boolean(tolerating([...MISSING, ...FORBIDDEN], end)?.includes(SIGNATURE))
  );
}

import { fsyncSync } from "node:fs";
import { dirname } from "node:path";
import { FORBIDDEN, tolerating } from "./errors.ts";
import { withFile } from "./files.ts";
import { library } from "./libraries.ts";

/** Beyond this many files, one flush of the whole file system is cheaper than one for each. */
const MANY_FILES = 200;

/** Makes the contents of files durable. */
export function syncFiles(paths: readonly string[]): void {
  if (paths.length > MANY_FILES && syncFileSystems(paths)) return;
  for (const path of paths) withFile(path, "r", fsyncSync);
}

/** Node has no syncfs(2), but the `sync` of Linux systems does. */
function syncFileSystems(paths: readonly string[]): boolean {
  if (process.platform !== "linux") return false;
  const directories = new Set(paths.map((path) => dirname(path)));
  const args = ["-f", ...directories];
  return library.childProcess().spawnSync("sync", args, { stdio: "ignore" }).status === 0;
}

/** Makes the names in a directory durable. Some file systems cannot, and say so. */
export function syncDirectory(path: string): void {
  tolerating(["EINVAL", "ENOTSUP", ...FORBIDDEN], () => withFile(path, "r", fsyncSync));
}

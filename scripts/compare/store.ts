/** A copy of an MH store in a home of its own, and the two programs to run on it. */
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const NMH_DIRECTORY = process.env.NMH_BINDIR ?? "/usr/bin/mh";
const OUR_EXECUTABLE = join(__dirname, "..", "..", "dist", "mmh");

export type Side = "nmh" | "ours";

export interface Folder {
  name: string;
  path: string;
  numbers: number[];
}

export interface Store {
  root: string;
  folders: Folder[];
  /** Gives the lines of standard output. */
  run(side: Side, command: string, args: readonly string[]): string[];
}

export function copyStore(original: string, home: string): Store {
  const root = join(home, "Mail");
  // Following links keeps every change inside the copy.
  cpSync(original, root, { recursive: true, preserveTimestamps: true, dereference: true });
  writeFileSync(join(home, ".mh_profile"), "Path: Mail\nUnseen-Sequence: unseen\n");
  // With no site directory we use the forms that are built in, and nmh those that it ships.
  const site = join(home, "site");
  mkdirSync(site);
  const env = { HOME: home, LC_ALL: "C.UTF-8", TZ: "UTC", TERM: "xterm", MMH_ETCDIR: site };

  return {
    root,
    folders: foldersIn(root, ""),
    run(side, command, args) {
      const [program, words] =
        side === "nmh"
          ? [join(NMH_DIRECTORY, command), args]
          : [process.execPath, [OUR_EXECUTABLE, command, ...args]];
      const { stdout, error } = spawnSync(program, words, { env, maxBuffer: Infinity });
      if (error) throw error;
      return stdout.toString().split("\n").slice(0, -1);
    },
  };
}

/** The folder called `name` and those below it, leaving out any with no messages. */
function foldersIn(root: string, name: string): Folder[] {
  const path = join(root, name);
  const entries = readdirSync(path, { withFileTypes: true });
  const numbers = entries
    .filter((entry) => entry.isFile() && /^[1-9]\d*$/.test(entry.name))
    .map((entry) => Number(entry.name))
    .sort((a, b) => a - b);
  const below = entries
    .filter((entry) => entry.isDirectory() && !entry.name.startsWith("."))
    .flatMap((entry) => foldersIn(root, join(name, entry.name)));
  return numbers.length > 0 ? [{ name: name || path, path, numbers }, ...below] : below;
}

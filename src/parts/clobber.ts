/** Creating a file whose name may be taken. */
import { dirname } from "node:path";
import { harmless } from "../format/display.ts";
import type { Mh } from "../profile/mh.ts";
import { attempt, fail, tolerating } from "../system/errors.ts";
import { below, exists, makeDirectory, open } from "../system/files.ts";
import { ask, confirm } from "../system/terminal/questions.ts";

const POLICIES = ["always", "auto", "suffix", "ask", "never"] as const;
const ANSWERS = ["yes", "no", "rename"];
export type Clobber = (typeof POLICIES)[number];

export function clobberNamed(word: string): Clobber {
  const policy = POLICIES.find((known) => known === word.toLowerCase());
  return policy ?? fail(`invalid argument, ${word}, to clobber`);
}

/**
 * Gives undefined, having said why, if the file is to be left alone. `counts` has the next count
 * for each name that was taken, so that no variant of it is tried twice.
 */
export function createFile(
  mh: Mh,
  wanted: string,
  clobber: Clobber,
  mode: number,
  counts: Map<string, number>,
): { fd: number; path: string } | undefined {
  const opened = (path: string, flags: string): number =>
    attempt(`unable to open ${path} for writing`, () => {
      if (!exists(dirname(path))) makeDirectory(dirname(path), mh.profile.folderMode);
      return open(path, flags, mode);
    });

  for (let path = wanted, count = counts.get(wanted) ?? 1; ; count++) {
    counts.set(wanted, count);
    const fd = tolerating(["EEXIST"], () => opened(path, "wx"));
    if (fd !== undefined) return { fd, path };

    if (clobber === "suffix") path = `${wanted}.${count}`;
    else if (clobber === "auto") path = wanted.replace(/(?:\.[^./]*)?$/, `-${count}$&`);
    else if (clobber === "never") {
      mh.warn(harmless(`will not overwrite ${path} with -clobber never`));
      return undefined;
    } else {
      const chosen = clobber === "ask" ? askForPath(mh, path) : path;
      if (chosen === undefined) return undefined;
      if (chosen === path) return { fd: opened(path, "w"), path };
      path = chosen;
    }
  }
}

function askForPath(mh: Mh, path: string): string | undefined {
  if (!mh.stdin.isTerminal) {
    mh.warn(harmless(`-clobber ask but no tty, so overwrite ${path}`));
    return path;
  }
  for (;;) {
    const answer = (ask(mh, `Overwrite "${harmless(path)}" [y/n/rename]? `) ?? "no").trim();
    const meaning = ANSWERS.find((word) => answer && word.startsWith(answer));
    if (meaning === undefined) mh.stdout.line(["Options are:", ...ANSWERS].join("\n  "));
    if (meaning === "yes") return path;
    if (meaning === "no") return undefined;
    const name = meaning && ask(mh, "Enter filename or full path of the new file: ");
    if (!name) continue;
    const other = below(mh.cwd, name);
    if (exists(dirname(other)) || confirm(mh, `Create directory "${dirname(other)}"? `)) {
      return other;
    }
  }
}

import { dirname } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { below, exists, isSameFile, lstat, readFile, readLink, stat } from "../../system/files.ts";
import { findProgram } from "../../system/programs.ts";
import { isOurs, linkCommand } from "../install.ts";
import { COMMANDS } from "../table.ts";
import type { Finding } from "./finding.ts";

const NAMES = [...COMMANDS.keys()];

export function examineInstallation(mh: Mh): Finding[] {
  const onPath = (mh.env.PATH ?? "").split(":").map((directory) => below(mh.cwd, directory));
  const installations = [...new Set([dirname(mh.executable), ...onPath])].filter((directory) =>
    NAMES.some((name) => isOurs(below(directory, name))),
  );
  return [...installations.flatMap((directory) => staleLinks(mh, directory)), ...shadows(mh)];
}

/** Replacing the file `mmh` by hand leaves its hard links on the old version. */
function staleLinks(mh: Mh, directory: string): Finding[] {
  const executable = below(directory, "mmh");
  const remedy = `run "mmh install ${directory}"`;
  if (!isOurs(executable) || !exists(executable)) {
    return [{ problem: `${directory} has our commands but no mmh: ${remedy}` }];
  }
  if (!isSameProgram(executable, mh.executable)) {
    return [{ problem: `${directory} has another version of mmh: ${remedy}` }];
  }
  const stale = NAMES.filter((name) => {
    const path = below(directory, name);
    return !lstat(path) || (isOurs(path) && !isSameProgram(path, executable));
  });
  if (stale.length === 0) return [];

  const symlink = NAMES.some((name) => readLink(below(directory, name)) === "mmh");
  const mend = (): void => stale.forEach((name) => linkCommand(directory, name, { symlink }));
  return [{ problem: `stale or missing links in ${directory}: ${some(stale)}`, mend }];
}

function isSameProgram(a: string, b: string): boolean {
  if (isSameFile(stat(a), stat(b))) return true;
  return stat(a)?.size === stat(b)?.size && readFile(a).equals(readFile(b));
}

function shadows(mh: Mh): Finding[] {
  const byDirectory = new Map<string, string[]>();
  for (const name of NAMES) {
    const path = findProgram(mh, name);
    if (path === undefined || isOurs(path)) continue;
    byDirectory.set(dirname(path), [...(byDirectory.get(dirname(path)) ?? []), name]);
  }
  return Array.from(byDirectory, ([directory, names]) => ({
    problem: `another MH comes earlier on PATH, in ${directory}: ${some(names)}`,
  }));
}

function some(names: readonly string[]): string {
  return names.length > 5
    ? `${names.slice(0, 4).join(", ")} and ${names.length - 4} more`
    : names.join(", ");
}

import { basename, dirname } from "node:path";
import { below, readLink } from "../system/files.ts";
import type { Host } from "../system/host.ts";
import { library } from "../system/libraries.ts";
import { runCommand } from "./run.ts";
import { COMMANDS } from "./table.ts";

const MOST_LINKS = 40;

/** Runs what the executable's name, or else its first argument, asks for. Gives the exit status. */
export async function dispatch(host: Host, args: readonly string[]): Promise<number> {
  const linked = commandBehind(host.executable);
  const [first = "", ...rest] = args;
  if (!linked && !COMMANDS.has(first))
    return (await import("./own-commands.ts")).runMmh(host, args);

  const status = linked
    ? await runCommand(host, linked, args, basename(host.executable))
    : await runCommand(host, first, rest);
  const { cache } = library.bundle();
  if (status === 0 && (cache?.isOutdated || cache?.newAddon)) {
    (await import("../system/loader/keep-code.ts")).keepCode(cache);
  }
  return status;
}

/** A link `rscan` to `scan` runs scan, with the defaults of the profile entry `rscan`. */
function commandBehind(executable: string): string | undefined {
  let path = executable;
  for (let links = 0; links < MOST_LINKS; links++) {
    const name = basename(path);
    if (COMMANDS.has(name)) return name;
    const target = name === "mmh" ? undefined : readLink(path);
    if (target === undefined) break;
    path = below(dirname(path), target);
  }
  return undefined;
}

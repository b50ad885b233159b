/** Temporary names inside a folder. Each holds our process id, so that a dead one's can be swept. */
import { below, unlinkIfPresent } from "../system/files.ts";
import { isRunning, PROCESS_ID } from "../system/host.ts";
import { uniqueName } from "../system/temporary.ts";

const SCRATCH_NAME = /^\.mmh-\d+-[a-z\d]+$/;

/** Keeps our names apart from those of an earlier process with the same id. */
const RUN = uniqueName();
let count = 0;

export function scratchPath(directory: string): string {
  return below(directory, `.mmh-${PROCESS_ID}-${RUN}${(count++).toString(36)}`);
}

export function isScratchName(name: string): boolean {
  return SCRATCH_NAME.test(name);
}

export function abandonedAmong(names: readonly string[]): string[] {
  const ownerOf = (name: string): number => parseInt(name.slice(".mmh-".length), 10);
  const dead = [...new Set(names.map(ownerOf))].filter((owner) => !isRunning(owner));
  return names.filter((name) => dead.includes(ownerOf(name)));
}

/** Removes scratch files. One that resists is left for a later sweep: it holds nothing of value. */
export function discard(paths: Iterable<string>): void {
  for (const path of paths) {
    try {
      unlinkIfPresent(path);
    } catch {
      continue;
    }
  }
}

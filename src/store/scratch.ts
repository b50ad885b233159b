/** Temporary names inside a folder. Each holds our process id, so that a dead one's can be swept. */
import { below, unlinkIfPresent } from "../system/files.ts";
import { isRunning, PROCESS_ID } from "../system/host.ts";
import { uniqueName } from "../system/temporary.ts";

const SCRATCH_NAME = /^\.mmh-(\d+)-[a-z\d]+$/;

export function scratchPath(directory: string): string {
  return below(directory, `.mmh-${PROCESS_ID}-${uniqueName()}`);
}

export function isScratchName(name: string): boolean {
  return SCRATCH_NAME.test(name);
}

export function isAbandoned(name: string): boolean {
  return !isRunning(Number(SCRATCH_NAME.exec(name)?.[1]));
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

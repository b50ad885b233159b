/** The ways to take one lock, once. lock.ts does the waiting. */
import { closeSync } from "node:fs";
import { explained, FORBIDDEN, hasCode, MISSING, tolerating } from "./errors.ts";
import { lstat, open, readFile, unlinkIfPresent, writeAll } from "./files.ts";
import { isRunning, PROCESS_ID } from "./host.ts";
import { library } from "./libraries.ts";

export const LOCK_METHODS = ["fcntl", "dot", "flock", "lockf"] as const;
export type LockMethod = (typeof LOCK_METHODS)[number];

/** After this long, liblockfile too takes a dot lock that names no process to be abandoned. */
const STALE_DOT_LOCK_MS = 5 * 60_000;

let addon: ReturnType<typeof library.lockAddon> | null | undefined;

function lockAddon(): typeof addon {
  try {
    if (addon === undefined) addon = library.lockAddon();
  } catch {
    addon = null;
  }
  return addon;
}

/** The method that will be used for `wanted`: dot locks, where the kernel's are out of reach. */
export function availableMethod(wanted: LockMethod): LockMethod {
  return wanted === "dot" || lockAddon() ? wanted : "dot";
}

/** Takes a lock that lasts until `fd` is closed. False if another process has it. */
export function tryKernelLock(method: LockMethod, fd: number, exclusive: boolean): boolean {
  // lockf is fcntl underneath; so is flock, except on Linux.
  if (method === "flock" && process.platform === "linux") return tryFlock(fd, exclusive);
  try {
    lockAddon()?.tryLock(fd, 0, 0, exclusive);
    return true;
  } catch (error) {
    if (hasCode(error, ["EAGAIN", "EACCES"])) return false;
    throw error;
  }
}

/** A flock belongs to the open file, so the one that flock(1) takes on ours outlives it. */
function tryFlock(fd: number, exclusive: boolean): boolean {
  const { error, status } = library
    .childProcess()
    .spawnSync("flock", [exclusive ? "-xn" : "-sn", "0"], { stdio: [fd, "ignore", "ignore"] });
  if (error) throw explained("flock locking needs the program flock", error);
  return status === 0;
}

/** Creates `path.lock`, and gives the function that removes it; undefined if another process has it. */
export function tryDotLock(path: string, exclusive: boolean): (() => void) | undefined {
  const lock = `${path}.lock`;
  let fd: number;
  try {
    fd = open(lock, "wx", 0o644);
  } catch (error) {
    // A reader cannot lock in a read-only folder, and must still be able to read.
    if (!exclusive && hasCode(error, FORBIDDEN)) return () => undefined;
    if (!hasCode(error, ["EEXIST"])) throw error;
    if (isAbandoned(lock)) unlinkIfPresent(lock);
    return undefined;
  }
  // The process id only lets others see sooner that we died: on a full disk, go without.
  tolerating(["ENOSPC", "EDQUOT"], () => writeAll(fd, Buffer.from(`${PROCESS_ID}\n`)));
  closeSync(fd);
  return () => unlinkIfPresent(lock);
}

function isAbandoned(lock: string): boolean {
  const stats = lstat(lock);
  if (!stats) return false;
  const owner = Number(tolerating([...MISSING, ...FORBIDDEN], () => readFile(lock).toString()));
  if (!(owner > 0)) return Date.now() - stats.mtimeMs > STALE_DOT_LOCK_MS;
  // An owner that ended normally has removed its lock, and the one there now is somebody else's.
  return !isRunning(owner) && lstat(lock)?.ctimeMs === stats.ctimeMs;
}

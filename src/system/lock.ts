import { closeSync, constants, fstatSync } from "node:fs";
import { attempt, fail, MISSING, tolerating } from "./errors.ts";
import { exists, isSameFile, open, stat } from "./files.ts";
import type { Host } from "./host.ts";
import { availableMethod, type LockMethod, tryDotLock, tryKernelLock } from "./lock-methods.ts";
import { sleep } from "./waiting.ts";

const PATIENCE_SECONDS = 60;
const SILENT_WAIT_MS = 1000;
const LONGEST_PAUSE_MS = 20;

/** To read is to share the lock. To write, or to create the file if need be, is to have it alone. */
export type Intent = "read" | "write" | "create";

const OPEN_FLAGS: Record<Intent, number> = {
  read: constants.O_RDONLY,
  write: constants.O_RDWR,
  create: constants.O_RDWR | constants.O_CREAT,
};

export interface LockedFile {
  readonly fd: number;
  /** Unlocks and closes. */
  release(): void;
}

export interface LockOptions<I extends Intent> {
  method: LockMethod;
  intent: I;
  /** For a file that is created; the umask applies. */
  mode?: number;
}

/** Opens and locks a file, waiting a bounded time. Gives undefined if there is no such file. */
export function openLocked(host: Host, path: string, options: LockOptions<"create">): LockedFile;
export function openLocked(
  host: Host,
  path: string,
  options: LockOptions<Intent>,
): LockedFile | undefined;
export function openLocked(
  host: Host,
  path: string,
  options: LockOptions<Intent>,
): LockedFile | undefined {
  const start = host.now().getTime();
  let hasExplained = false;
  for (let pause = 1; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MS)) {
    if (options.intent !== "create" && !exists(path)) return undefined;
    const file = attempt(`unable to lock ${path}`, () => tryOpenLocked(path, options));
    if (file) return file;
    const waited = host.now().getTime() - start;
    if (waited > PATIENCE_SECONDS * 1000) {
      fail(`unable to lock ${path}: another program has held it for ${PATIENCE_SECONDS} seconds`);
    }
    // Front ends take any message for an error.
    if (waited > SILENT_WAIT_MS && !hasExplained && host.stderr.isTerminal) {
      host.stderr.line(`waiting for another program to release ${path}`);
      hasExplained = true;
    }
    sleep(pause * Math.random());
  }
}

/** Gives undefined at once if another program has the lock. */
export function tryOpenLocked(path: string, options: LockOptions<Intent>): LockedFile | undefined {
  const { intent, mode } = options;
  const method = availableMethod(options.method);
  const exclusive = intent !== "read";
  const fd = tolerating(intent === "create" ? [] : MISSING, () =>
    open(path, OPEN_FLAGS[intent], mode),
  );
  if (fd === undefined) return undefined;

  let removeDotLock: (() => void) | undefined;
  const release = (): void => {
    closeSync(fd);
    removeDotLock?.();
  };
  try {
    if (method === "dot") removeDotLock = tryDotLock(path, exclusive);
    const locked = method === "dot" ? removeDotLock : tryKernelLock(method, fd, exclusive);
    // While we waited, the holder may have removed the file or renamed another over it.
    if (locked && isSameFile(fstatSync(fd), stat(path))) return { fd, release };
  } catch (error) {
    release();
    throw error;
  }
  release();
  return undefined;
}

/** Gives `use` the locked file, and releases it after. */
export function holding<T>(file: LockedFile, use: (fd: number) => T): T {
  try {
    return use(file.fd);
  } finally {
    file.release();
  }
}

/** Makes the file system fail under the source, in this process. The bundle has no such hook. */
import fs from "node:fs";

export const FAULTS = ["crash", "ENOSPC", "EIO", "EACCES"] as const;
export type Fault = (typeof FAULTS)[number];

export interface Call {
  name: string;
  /** The path, also for a call on a descriptor. */
  path: string;
  to?: string;
}

const NAMES = Object.keys(fs).filter(
  (name) => /Sync$/.test(name) && !/^(close|exists|realpath)/.test(name),
);

/**
 * Runs `action` with one call failing, chosen by its count or by a test. After a crash no later call has any effect, though
 * files are closed as the kernel would close them. A write that fails is first half done.
 * A function is no failure: it is what others do while we are stopped before that call.
 */
export async function withFault<T>(
  when: number | ((call: Call) => boolean),
  fault: Fault | (() => void),
  action: () => Promise<T>,
) {
  const calls: Call[] = [];
  const paths = new Map<unknown, string>();
  const originals = NAMES.map((name) => [name, fs[name]] as const);
  let isNested = false;
  let at = typeof when === "number" ? when : Infinity;

  for (const [name, original] of originals) {
    fs[name] = (...args) => {
      if (isNested) return original(...args);
      calls.push({
        name: name.slice(0, -4),
        path: paths.get(args[0]) ?? String(args[0]),
        to: typeof args[1] === "string" ? args[1] : undefined,
      });
      if (typeof when === "function" && at === Infinity && when(calls.at(-1))) at = calls.length;
      if (typeof fault === "function") {
        isNested = true;
        try {
          if (calls.length === at) fault();
        } finally {
          isNested = false;
        }
      } else if (calls.length === at || (fault === "crash" && calls.length > at)) {
        if (calls.length === at && name === "writeSync") writeHalf(original, args);
        throw failure(fault);
      }
      // The order of syncs is checked apart. Doing them would only make the sweep slow.
      if (/^f(data)?syncSync/.test(name)) return undefined;
      isNested = true;
      try {
        const result = original(...args);
        if (name === "openSync") paths.set(result, String(args[0]));
        return result;
      } finally {
        isNested = false;
      }
    };
  }
  try {
    return { result: await action(), calls, hasStruck: calls.length >= at };
  } finally {
    Object.assign(fs, Object.fromEntries(originals));
  }
}

/** The kernel tears a write only between pages, and never a short one over existing bytes. */
function writeHalf(
  write,
  [fd, bytes, offset = 0, length = bytes.length - offset, position]: unknown[],
) {
  const isInPlace = position === 0 && length <= 4096;
  if (typeof bytes !== "string" && !isInPlace) write(fd, bytes, offset, length >> 1, position);
}

function failure(fault: Fault) {
  return Object.assign(new Error(fault), { code: fault === "crash" ? "ECRASH" : fault, errno: -1 });
}

/** Runs `action` as a later process would: to it, the one that left scratch files is dead. */
export async function asLaterProcess<T>(action: () => Promise<T>) {
  const kill = jest.spyOn(process, "kill").mockImplementation(() => {
    throw Object.assign(new Error("no such process"), { code: "ESRCH" });
  });
  try {
    return await action();
  } finally {
    kill.mockRestore();
  }
}

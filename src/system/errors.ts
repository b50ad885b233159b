import { getSystemErrorMap } from "node:util";

/** A failure whose message is fit to print as `command: message`. */
export class MhError extends Error {
  constructor(
    message: string,
    /** The errno name, where a system call is the cause. */
    readonly code?: string,
  ) {
    super(message);
  }
}

/** Ends the command with a status and no message. */
export class Exit extends Error {
  constructor(readonly status: number) {
    super(`exit ${status}`);
  }
}

export function fail(message: string): never {
  throw new MhError(message);
}

/** Runs `action`; if a system call in it fails, fails with `what: No such file or directory`. */
export function attempt<T>(what: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    throw explained(what, error);
  }
}

/** Puts `what` before the cause of a system error. Errors that are already ours pass through. */
export function explained(what: string, error: unknown): unknown {
  const code = errorCode(error);
  if (code === undefined || error instanceof MhError) return error;
  return new MhError(`${what}: ${systemReason(code)}`, code);
}

/** Runs `action`, and gives undefined if it fails with one of the errno names in `codes`. */
export function tolerating<T>(codes: readonly string[], action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (hasCode(error, codes)) return undefined;
    throw error;
  }
}

export const MISSING = ["ENOENT", "ENOTDIR"];
export const FORBIDDEN = ["EACCES", "EPERM", "EROFS"];

export function hasCode(error: unknown, codes: readonly string[]): boolean {
  return codes.includes(errorCode(error) ?? "");
}

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === "string" ? code : undefined;
}

/** One line on any error, expected or not. */
export function describeError(error: unknown): string {
  if (error instanceof MhError) return error.message;
  const { code, errno, path, message } = error as NodeJS.ErrnoException;
  if (code === undefined || errno === undefined) return message.replace(/\n.*/s, "");
  return path === undefined ? systemReason(code) : `${path}: ${systemReason(code)}`;
}

/** Where the C library, whose words scripts match, differs from Node by more than a capital. */
const C_REASONS: Record<string, string> = {
  EBUSY: "Device or resource busy",
  EDQUOT: "Disk quota exceeded",
  EEXIST: "File exists",
  EIO: "Input/output error",
  EISDIR: "Is a directory",
  ELOOP: "Too many levels of symbolic links",
  ENAMETOOLONG: "File name too long",
  EXDEV: "Invalid cross-device link",
};

export function systemReason(code: string): string {
  const known = [...getSystemErrorMap().values()].find(([name]) => name === code)?.[1];
  return C_REASONS[code] ?? known?.replace(/^./, (first) => first.toUpperCase()) ?? code;
}

/** For work that may as well be left undone. Gives undefined if a system call fails. */
export function ignoringSystemErrors<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (errorCode(error) === undefined) throw error;
    return undefined;
  }
}

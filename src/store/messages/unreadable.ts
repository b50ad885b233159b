import { describeError, errorCode, explained, hasCode, MISSING } from "../../system/errors.ts";

/** Reasons that lie in the message's file, and would be the same on another try. */
const LASTING = [...MISSING, "EACCES", "EPERM", "ELOOP", "EISDIR"];

/**
 * The warning for going on without a message that is gone, forbidden or past a limit. Any other
 * failure is thrown again, because a result that lacks the message would be wrong.
 */
export function warningOrThrow(message: string, error: unknown): string {
  if (errorCode(error) === undefined) return `${message}: ${describeError(error)}, continuing...`;
  const problem = explained(`unable to read ${message}`, error);
  if (!hasCode(error, LASTING)) throw problem;
  return `${describeError(problem)}, continuing...`;
}

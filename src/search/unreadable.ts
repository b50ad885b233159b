import { describeError, errorCode, explained } from "../system/errors.ts";

/** The warning for a message that the system would not let us read, or that is past a limit. */
export function describeUnreadable(number: number, error: unknown): string {
  const problem = describeError(explained(`unable to read message ${number}`, error));
  return `${errorCode(error) === undefined ? `message ${number}: ` : ""}${problem}, continuing...`;
}

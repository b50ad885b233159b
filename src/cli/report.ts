/** The one place where errors and warnings are printed. */
import { describeError, Exit } from "../system/errors.ts";
import type { Host } from "../system/host.ts";

/** Runs `action` and flushes its output. Gives its status, or prints its error and gives 1. */
export async function reporting(
  host: Host,
  name: string,
  action: () => Promise<number>,
): Promise<number> {
  try {
    const status = await action();
    host.stdout.flush();
    host.stderr.flush();
    return status;
  } catch (error) {
    return report(host, name, error);
  }
}

/** Prints an error, and gives the status to end with. */
export function report(host: Host, name: string, error: unknown): number {
  quietly(() => host.stdout.flush());
  if (error instanceof Exit) {
    quietly(() => host.stderr.flush());
    return error.status;
  }
  const wantsTrace = host.env.MMH_DEBUG && error instanceof Error;
  warn(host, name, wantsTrace ? (error.stack ?? "") : describeError(error));
  return 1;
}

export function warn(host: Host, name: string, message: string): void {
  host.stdout.flush();
  // A message may quote mail or a file name, which must not reach the terminal as commands.
  const harmless = message.replace(/[\0-\x08\x0b-\x1f\x7f-\x9f]/g, "?");
  quietly(() => {
    host.stderr.line(`${name}: ${harmless}`);
    host.stderr.flush();
  });
}

/** There is nowhere to report a failure to report. */
function quietly(write: () => void): void {
  try {
    write();
  } catch {
    return;
  }
}

/** Reading what the user types, where Ctrl-C is an answer and not the end of the process. */
import { closeSync, constants, readSync } from "node:fs";
import { FORBIDDEN, MISSING, tolerating } from "../errors.ts";
import { open, readLink } from "../files.ts";
import type { Input } from "../input.ts";

const POLL_MILLISECONDS = 15;
const NEWLINE = 0x0a;

export const INTERRUPTED = Symbol("interrupted");

/** Gives the next line with its end, and no bytes at the end of input. */
export type Keyboard = () => Promise<Buffer | typeof INTERRUPTED>;

export async function withKeyboard<T>(
  input: Input,
  use: (keyboard: Keyboard) => Promise<T>,
): Promise<T> {
  // A blocked read cannot be interrupted, so a terminal is opened anew and polled.
  const own = input.isTerminal ? reopenTerminal(input.fd) : undefined;
  let interrupts = 0;
  const onInterrupt = (): number => interrupts++;

  const keyboard: Keyboard = async () => {
    const before = interrupts;
    const byte = Buffer.alloc(1);
    const line: number[] = [];
    while (line.at(-1) !== NEWLINE) {
      const count = tolerating(["EAGAIN"], () => readSync(own ?? input.fd, byte));
      if (count === 0) break;
      if (count) line.push(byte.readUInt8());
      else await new Promise((resolve) => setTimeout(resolve, POLL_MILLISECONDS));
      if (interrupts > before) return INTERRUPTED;
    }
    return Buffer.from(line);
  };

  if (own === undefined) return use(keyboard);
  process.on("SIGINT", onInterrupt);
  try {
    return await use(keyboard);
  } finally {
    process.off("SIGINT", onInterrupt);
    closeSync(own);
  }
}

/** A second descriptor for a terminal, which does not block and can be closed. */
export function reopenTerminal(fd: number): number | undefined {
  const flags = constants.O_RDONLY | constants.O_NONBLOCK | constants.O_NOCTTY;
  for (const path of [readLink(`/proc/self/fd/${fd}`) ?? [], "/dev/tty"].flat()) {
    const opened = tolerating([...FORBIDDEN, ...MISSING, "ENXIO"], () => open(path, flags));
    if (opened !== undefined) return opened;
  }
  return undefined;
}

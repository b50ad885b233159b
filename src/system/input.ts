import { readSync } from "node:fs";
import { attempt } from "./errors.ts";
import { isTerminal } from "./terminal/terminal.ts";
import { fromBytes } from "./text.ts";
import { whenReady } from "./waiting.ts";

const NEWLINE = 0x0a;
const CHUNK_SIZE = 64 * 1024;

/** Synchronous reading from a descriptor that may be a pipe or a terminal. */
export class Input {
  constructor(readonly fd: number) {}

  get isTerminal(): boolean {
    return isTerminal(this.fd);
  }

  /**
   * The next line without its end, or undefined at the end of input. It reads nothing beyond the
   * line, because an editor or another command may inherit the rest.
   */
  line(): string | undefined {
    const bytes: number[] = [];
    for (;;) {
      const [byte] = this.read(1);
      if (byte === undefined && bytes.length === 0) return undefined;
      if (byte === undefined || byte === NEWLINE) return fromBytes(Buffer.from(bytes));
      bytes.push(byte);
    }
  }

  /** All the rest, a piece at a time. */
  *chunks(): Generator<Buffer> {
    for (let chunk = this.read(CHUNK_SIZE); chunk.length > 0; chunk = this.read(CHUNK_SIZE)) {
      yield chunk;
    }
  }

  private read(length: number): Buffer {
    const buffer = Buffer.allocUnsafe(length);
    const count = attempt("error reading input", () => whenReady(() => readSync(this.fd, buffer)));
    return buffer.subarray(0, count);
  }
}

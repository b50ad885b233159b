import { writeSync } from "node:fs";
import { Exit, explained, hasCode } from "./errors.ts";
import { isTerminal } from "./terminal/terminal.ts";
import { toBytes } from "./text.ts";
import { whenReady } from "./waiting.ts";

const BATCH_SIZE = 64 * 1024;

/** What a shell reports for a program ended by SIGPIPE. */
export const CLOSED_PIPE_STATUS = 141;

/** Batched, synchronous writing to a descriptor. Unlike process.stdout, it reports every failure. */
export class Output {
  /** Takes off the screen what `writeTransient` put there. */
  private static wipe: (() => void) | undefined;
  private pending = "";
  private terminal: boolean | undefined;

  constructor(
    readonly fd: number,
    /** What to call it when a write fails. */
    private readonly name = "output",
  ) {}

  get isTerminal(): boolean {
    return (this.terminal ??= isTerminal(this.fd));
  }

  /** Text is written as UTF-8, bytes as they are. */
  write(data: string | Uint8Array): void {
    if (typeof data === "string") {
      this.pending += data;
      if (this.pending.length >= BATCH_SIZE || this.isTerminal) this.flush();
    } else {
      this.flush();
      this.send(data);
    }
  }

  line(text = ""): void {
    this.write(`${text}\n`);
  }

  /** Shows `text` until the next write to any terminal, which `eraser` then precedes. */
  writeTransient(text: string, eraser: string): void {
    this.write(text);
    Output.wipe = () => this.write(eraser);
  }

  static wipeTransient(): void {
    const { wipe } = Output;
    Output.wipe = undefined;
    wipe?.();
  }

  flush(): void {
    const text = this.pending;
    this.pending = "";
    if (text !== "") this.send(toBytes(text));
  }

  private send(bytes: Uint8Array): void {
    if (Output.wipe && this.isTerminal) Output.wipeTransient();
    try {
      for (let done = 0; done < bytes.length;) {
        done += whenReady(() => writeSync(this.fd, bytes, done));
      }
    } catch (error) {
      // The pipes that Node makes are sockets, which are reset if they are closed with data unread.
      if (hasCode(error, ["EPIPE", "ECONNRESET"])) throw new Exit(CLOSED_PIPE_STATUS);
      throw explained(`error writing ${this.name}`, error);
    }
  }
}

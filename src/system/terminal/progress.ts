import { fstatSync } from "node:fs";
import type { Host } from "../host.ts";
import { Output } from "../output.ts";

const FIRST_REPORT_MS = 1000;
const BETWEEN_REPORTS_MS = 200;
const BAR_WIDTH = 30;
const CLEAR_LINE = "\r\x1b[K";

type Reporter = Host & { name: string };

interface Work {
  /** In any unit. With none, the count so far is shown. */
  total?: number;
  /** Whether the work prints as it goes. */
  prints?: boolean;
  hasBar?: boolean;
}

/** When progress was last shown. Work that follows at once is part of the same wait. */
let lastShown = -Infinity;

/** Tells how long work is going, but only on a terminal: front ends take any message for an error. */
export class Progress {
  private done = 0;
  private due: number;

  constructor(
    private readonly host: Reporter,
    private readonly work: Work,
  ) {
    const now = host.now().getTime();
    const delay = now - lastShown < FIRST_REPORT_MS ? 0 : FIRST_REPORT_MS;
    this.due = now + delay;
  }

  advance(count = 1): void {
    this.done += count;
    if (this.due === Infinity || this.host.now().getTime() < this.due) return;
    if (!this.isWanted) {
      this.due = Infinity;
      return;
    }
    const { host, done, work } = this;
    lastShown = host.now().getTime();
    this.due = lastShown + BETWEEN_REPORTS_MS;
    const amount = work.total ? `${Math.floor((100 * done) / work.total)}%` : String(done);
    const filled = "#".repeat(Math.min(1, done / (work.total ?? done)) * BAR_WIDTH);
    const bar = work.hasBar ? `[${filled.padEnd(BAR_WIDTH)}] ` : "";
    host.stderr.writeTransient(`${host.name}: ${bar}${amount}`, CLEAR_LINE);
  }

  /** Asked only once a report is due: telling a terminal loads node:tty, which is slow. */
  private get isWanted(): boolean {
    const { stdout, stderr } = this.host;
    // Output on a terminal is its own sign of progress, and a pipe may lead to a pager.
    const isVisible = (): boolean => stdout.isTerminal || fstatSync(stdout.fd).isFIFO();
    return stderr.isTerminal && !(this.work.prints && isVisible());
  }

  /** Takes the report off the screen. So does anything else that we print. */
  clear(): void {
    Output.wipeTransient();
  }
}

/** Gives each of `items`, and shows progress through them. */
export function* withProgress<T>(
  host: Reporter,
  items: readonly T[] | (Iterable<T> & { size: number }),
  { prints }: Pick<Work, "prints"> = {},
): Generator<T> {
  const progress = new Progress(host, {
    total: "size" in items ? items.size : items.length,
    prints,
  });
  try {
    for (const item of items) {
      yield item;
      progress.advance();
    }
  } finally {
    progress.clear();
  }
}

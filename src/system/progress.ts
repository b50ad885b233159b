import type { Host } from "./host.ts";

const FIRST_REPORT_MS = 1000;
const BETWEEN_REPORTS_MS = 200;
const CLEAR_LINE = "\r\x1b[K";

/** Tells how long work is going, but only on a terminal: front ends take any message for an error. */
export class Progress {
  private done = 0;
  private due: number;
  private isShown = false;

  constructor(
    private readonly host: Host,
    private readonly label: string,
    private readonly total: number,
  ) {
    this.due = host.stderr.isTerminal ? host.now().getTime() + FIRST_REPORT_MS : Infinity;
  }

  advance(count = 1): void {
    this.done += count;
    if (this.due === Infinity || this.host.now().getTime() < this.due) return;
    this.due = this.host.now().getTime() + BETWEEN_REPORTS_MS;
    this.isShown = true;
    this.host.stderr.write(
      `${CLEAR_LINE}${this.label}: ${Math.floor((100 * this.done) / this.total)}%`,
    );
  }

  /** Takes the report off the screen: at the end, and before printing anything else. */
  clear(): void {
    if (this.isShown) this.host.stderr.write(CLEAR_LINE);
    this.isShown = false;
  }
}

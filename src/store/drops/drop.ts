import type { Arrivals } from "./arrivals.ts";

/** A place where new mail waits. */
export interface Drop {
  /** The switches that name a server, for an audit file. */
  readonly origin?: string;
  /** What inc says last, if the mail stays here as well. */
  readonly remark?: string;
  /** Adds its messages to `arrivals`, and gives up its own only after committing them. */
  deliver(arrivals: Arrivals): void | Promise<void>;
  close?(): void;
}

export interface DropOptions {
  /** Whether to remove the mail that has been taken. */
  truncate: boolean;
  mboxrd?: boolean;
}

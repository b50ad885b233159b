import { type Address, parseAddresses } from "../../message/address.ts";
import { parseDate } from "../../message/date-parser.ts";
import type { MailDate } from "../../message/date.ts";
import type { Mh } from "../../profile/mh.ts";
import { Line } from "./line.ts";

/** What a format is run on. A fact that is left out counts as 0. */
export interface Subject {
  /** The text of a component, by its name in lower case. */
  component(name: string): string | undefined;
  /** Stands in for a date component that is missing, as a message's mtime does in `scan`. */
  fallbackDate?(name: string): MailDate | undefined;
  /** Whether `%(formataddr)` should take this address. `repl` leaves out those it has seen. */
  admits?(address: Address): boolean;
  readonly number?: number;
  readonly isCurrent?: boolean;
  readonly isUnseen?: boolean;
  readonly size?: number;
}

/** The state of one run of a format. */
export class Machine {
  num = 0;
  str = "";
  readonly line: Line;
  private readonly dates = new Map<string, MailDate | undefined>();
  private readonly addressLists = new Map<string, Address[]>();

  constructor(
    readonly mh: Mh,
    readonly subject: Subject,
    readonly width: number,
  ) {
    this.line = new Line(width);
  }

  component(name: string): string {
    return this.subject.component(name) ?? "";
  }

  date(name: string): MailDate | undefined {
    if (!this.dates.has(name)) {
      const text = this.subject.component(name);
      const date =
        text === undefined ? this.subject.fallbackDate?.(name) : parseDate(text, this.mh.now());
      this.dates.set(name, date);
    }
    return this.dates.get(name);
  }

  setDate(name: string, date: MailDate): void {
    this.dates.set(name, date);
  }

  addresses(name: string): Address[] {
    const addresses = this.addressLists.get(name) ?? parseAddresses(this.component(name));
    this.addressLists.set(name, addresses);
    return addresses;
  }
}

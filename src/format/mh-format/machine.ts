import { receivedAddresses } from "../../message/address-repair.ts";
import type { Address } from "../../message/address.ts";
import { parseDate } from "../../message/date-parser.ts";
import type { MailDate } from "../../message/date.ts";
import { harmless } from "../display.ts";
import { Line } from "./line.ts";

/** What a format is run on. A fact that is left out counts as 0. */
export interface Subject {
  /** The text of a component, by its name in lower case. */
  component(name: string): string | undefined;
  /** Stands in for a date component that is missing, as a message's mtime does in `scan`. */
  fallbackDate?(name: string): MailDate | undefined;
  /** Whether `%(formataddr)` should take this address. `repl` leaves out those it has seen. */
  readonly admits?: (address: Address) => boolean;
  /** Does the work of `%(decode)`, given the output so far. A draft's keeps text from becoming syntax. */
  decode?(text: string, output: string): string;
  isIn?(sequence: string): boolean;
  preview?(): string;
  attachments?(): number;
  /** What `%(width)` gives, where that is not the limit on the whole output. */
  readonly width?: number;
  readonly number?: number;
  /** A digest has its volume here. */
  readonly isCurrent?: boolean | number;
  readonly isUnseen?: boolean | number;
  readonly size?: number;
  /** How deep it lies in its thread, and the branches that show it. */
  readonly depth?: number;
  readonly tree?: string;
}

/** What has been worked out about one component. */
interface Parsed {
  readonly name: string;
  readonly text: string | undefined;
  date?: MailDate;
  isDate?: boolean;
  addresses?: Address[];
}

/** The state of one run of a format. */
export class Machine {
  num = 0;
  str = "";
  readonly line: Line;
  /** A format uses only a few, so a list is quicker than a map. */
  private readonly parsed: Parsed[] = [];
  private trusted = "";

  constructor(
    readonly subject: Subject,
    readonly width: number,
    /** The one moment that a whole listing is made at. */
    readonly now: Date,
  ) {
    this.line = new Line(width);
  }

  component(name: string): string {
    return this.entry(name).text ?? "";
  }

  /** Notes that `text` is the user's own, from the form, profile or environment. */
  trust(text: string): string {
    return (this.trusted = text);
  }

  /** `str`, with its control characters only if they are the user's own. */
  get printable(): string {
    return this.trusted.includes(this.str) ? this.str : harmless(this.str);
  }

  date(name: string): MailDate | undefined {
    return this.withDate(name).date;
  }

  /** Whether the component itself holds a date. */
  isDate(name: string): boolean {
    return this.withDate(name).isDate === true;
  }

  setDate(name: string, date: MailDate): void {
    this.withDate(name).date = date;
  }

  addresses(name: string): Address[] {
    return (this.entry(name).addresses ??= receivedAddresses(this.component(name)));
  }

  private withDate(name: string): Parsed {
    const entry = this.entry(name);
    if (entry.isDate === undefined) {
      const { text } = entry;
      const date = text === undefined ? undefined : parseDate(text, this.now);
      entry.isDate = date !== undefined;
      entry.date = text === undefined ? this.subject.fallbackDate?.(name) : date;
    }
    return entry;
  }

  private entry(name: string): Parsed {
    for (const entry of this.parsed) if (entry.name === name) return entry;
    const text = this.subject.component(name);
    const entry = { name, text, date: undefined, isDate: undefined, addresses: undefined };
    this.parsed.push(entry);
    return entry;
  }
}

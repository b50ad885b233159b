/** What moves do to the numbers of one folder. */
import { messageNumber, MessageSet } from "../sequences/message-set.ts";
import type { Move } from "./plan.ts";

type Step = Pick<Move, "from" | "to" | "keep">;

/** The number of the message at `path`, if that is in `folder`. */
export function numberIn(folder: string, path: string): number | undefined {
  const start = path.lastIndexOf("/") + 1;
  const isInside = start === folder.length + 1 && path.startsWith(folder);
  return isInside ? messageNumber(path.slice(start)) : undefined;
}

export class Numbering {
  /** The number at which each message that moves ends up; 0 if it leaves the folder. */
  private readonly ends = new Map<number, number>();
  /** The number that the message at each of the numbers filled had at the start; 0 if it is new. */
  private readonly starts = new Map<number, number>();
  private readonly used = new Set<number>();

  constructor(folder: string, steps: readonly Step[]) {
    for (const { from, to, keep } of steps) {
      const source = keep ? undefined : numberIn(folder, from);
      const target = numberIn(folder, to);
      const start = source ? (this.starts.get(source) ?? source) : 0;
      if (source) this.starts.delete(source);
      if (source) this.used.add(source);
      if (target) this.starts.set(target, start);
      if (target) this.used.add(target);
      if (start) this.ends.set(start, target ?? 0);
    }
  }

  /** The numbers that the same messages have afterwards. */
  forwards(messages: MessageSet): MessageSet {
    return messages.without(this.emptyBefore).renumbered(this.ends).between(1, Infinity);
  }

  /** The numbers that the same messages had before. */
  backwards(messages: MessageSet): MessageSet {
    return messages.without(this.emptyAfter).renumbered(this.starts).between(1, Infinity);
  }

  /** The numbers that some step empties or fills. */
  get touched(): MessageSet {
    return MessageSet.of(this.used);
  }

  get emptyBefore(): MessageSet {
    return this.touched.without(MessageSet.of(this.ends.keys()));
  }

  get emptyAfter(): MessageSet {
    return this.touched.without(MessageSet.of(this.starts.keys()));
  }
}

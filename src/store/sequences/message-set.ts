type Range = readonly [low: number, high: number];

/**
 * An immutable set of message numbers, in order. It is held as ranges, so its cost follows the
 * count of messages and never the size of their numbers.
 */
export class MessageSet implements Iterable<number> {
  static readonly EMPTY = new MessageSet([]);

  /** The ranges are sorted, and neither touch nor overlap. */
  private constructor(private readonly ranges: readonly Range[]) {}

  static of(numbers: Iterable<number>): MessageSet {
    const ranges: [number, number][] = [];
    for (const number of Float64Array.from(numbers).sort()) extend(ranges, number, number);
    return new MessageSet(ranges);
  }

  static range(low: number, high: number): MessageSet {
    return low <= high ? new MessageSet([[low, high]]) : MessageSet.EMPTY;
  }

  /** Reads `3 6 22-33`, in any order. Words that are not numbers or ranges are left out. */
  static parse(text: string): MessageSet {
    const ranges = Array.from(text.matchAll(/(?<!\S)(\d+)(?:-(\d+))?(?!\S)/g), ([, low, high]) => {
      const clamped = Math.min(Number(high ?? low), Number.MAX_SAFE_INTEGER);
      return [Math.max(Number(low), 1), clamped] as const;
    });
    return MessageSet.joining(ranges.filter(([low, high]) => low <= high));
  }

  static union(sets: readonly MessageSet[]): MessageSet {
    return MessageSet.joining(sets.flatMap(({ ranges }) => ranges));
  }

  private static joining(unsorted: Range[]): MessageSet {
    const ranges: [number, number][] = [];
    for (const [low, high] of unsorted.sort(([a], [b]) => a - b)) extend(ranges, low, high);
    return new MessageSet(ranges);
  }

  get size(): number {
    return this.ranges.reduce((sum, [low, high]) => sum + (high - low + 1), 0);
  }

  get isEmpty(): boolean {
    return this.ranges.length === 0;
  }

  /** The lowest number; 0, which is no message, for the empty set. */
  get first(): number {
    return this.ranges[0]?.[0] ?? 0;
  }

  /** The highest number; 0 for the empty set. */
  get last(): number {
    return this.ranges.at(-1)?.[1] ?? 0;
  }

  has(number: number): boolean {
    return (this.ranges[this.indexReaching(number)]?.[0] ?? Infinity) <= number;
  }

  with(other: MessageSet): MessageSet {
    return MessageSet.union([this, other]);
  }

  within(other: MessageSet): MessageSet {
    return new MessageSet(other.ranges.flatMap(([low, high]) => this.between(low, high).ranges));
  }

  without(other: MessageSet): MessageSet {
    const gaps: Range[] = [];
    let start = 1;
    for (const [low, high] of other.ranges) {
      if (start < low) gaps.push([start, low - 1]);
      start = high + 1;
    }
    gaps.push([start, Infinity]);
    return this.within(new MessageSet(gaps));
  }

  /** The members from `low` to `high`, both included. */
  between(low: number, high: number): MessageSet {
    const ranges: Range[] = [];
    for (let index = this.indexReaching(low); low <= high; index++) {
      const range = this.ranges[index];
      if (!range || range[0] > high) break;
      ranges.push([Math.max(range[0], low), Math.min(range[1], high)]);
    }
    return new MessageSet(ranges);
  }

  /** The first `count` members or, if it is negative, the last. */
  take(count: number): MessageSet {
    let left = Math.abs(count);
    for (const [low, high] of count < 0 ? this.ranges.toReversed() : this.ranges) {
      if (left <= high - low + 1) {
        return count < 0
          ? this.between(high - left + 1, Infinity)
          : this.between(1, low + left - 1);
      }
      left -= high - low + 1;
    }
    return this;
  }

  /** This set once each key of `numbers` has become its value. */
  renumbered(numbers: ReadonlyMap<number, number>): MessageSet {
    const moved = [...numbers].filter(([from]) => this.has(from));
    const vacated = MessageSet.of(moved.map(([from]) => from));
    return this.without(vacated).with(MessageSet.of(moved.map(([, to]) => to)));
  }

  /** Several times quicker than iterating. */
  toArray(): Float64Array {
    const numbers = new Float64Array(this.size);
    let filled = 0;
    for (const [low, high] of this.ranges) {
      for (let number = low; number <= high; number++) numbers[filled++] = number;
    }
    return numbers;
  }

  *[Symbol.iterator](): Generator<number> {
    for (const [low, high] of this.ranges) {
      for (let number = low; number <= high; number++) yield number;
    }
  }

  toString(): string {
    return this.ranges.map(([low, high]) => (low === high ? low : `${low}-${high}`)).join(" ");
  }

  /** The index of the first range that ends at or after `number`. */
  private indexReaching(number: number): number {
    let start = 0;
    let end = this.ranges.length;
    while (start < end) {
      const middle = (start + end) >>> 1;
      if ((this.ranges[middle]?.[1] ?? Infinity) < number) start = middle + 1;
      else end = middle;
    }
    return start;
  }
}

function extend(ranges: [number, number][], low: number, high: number): void {
  const last = ranges[ranges.length - 1];
  if (last && low <= last[1] + 1) last[1] = Math.max(last[1], high);
  else ranges.push([low, high]);
}

/** The number that a file name stands for. Only the canonical spelling is a message: not `007`. */
export function messageNumber(name: string): number | undefined {
  const number = /^[1-9]\d*$/.test(name) ? Number(name) : NaN;
  return Number.isSafeInteger(number) ? number : undefined;
}

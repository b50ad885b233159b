/** A small seeded generator, so that a failure can be repeated from its seed. */
export class Random {
  constructor(private state: number) {}

  /** A whole number from `low` to `high`. */
  between(low: number, high: number) {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return low + (((mixed ^ (mixed >>> 16)) >>> 0) % (high - low + 1));
  }

  chance(percent: number) {
    return this.between(1, 100) <= percent;
  }

  pick<T>(items: readonly T[]) {
    return items[this.between(0, items.length - 1)];
  }

  /** Each of `items` with the given chance. */
  some<T>(items: readonly T[], percent: number) {
    return items.filter(() => this.chance(percent));
  }
}

/** The seeds in `$SEEDS`, such as `500-600`, or else 1 to `count`. */
export function seeds(count: number) {
  const [low, high = low] = (process.env.SEEDS ?? `1-${count}`).split("-").map(Number);
  return Array.from({ length: high - low + 1 }, (_, index) => low + index);
}

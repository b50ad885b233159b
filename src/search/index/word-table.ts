/** Numbering words as they come. A Map of strings takes three times as long, and more memory. */
const FNV_PRIME = 0x01000193;
const LINE_FEED = 0x0a;

export class WordTable {
  count = 0;
  /** The words one after another, each as the number of its section and then its bytes. */
  private readonly bytes: Buffer;
  private readonly starts: Uint32Array;
  /** One more than the number of a word, at its hash or in the first free slot after that. */
  private readonly slots: Uint32Array;

  constructor(mostWords: number, mostBytes: number) {
    this.bytes = Buffer.allocUnsafeSlow(mostBytes);
    this.starts = new Uint32Array(mostWords + 1);
    this.slots = new Uint32Array(2 ** Math.ceil(Math.log2(2 * mostWords)));
  }

  get size(): number {
    return this.starts[this.count] ?? 0;
  }

  /** The number of the word from `start` up to `end` of `text`. The caller sees that there is room. */
  numberOf(section: number, text: Uint8Array, start: number, end: number): number {
    const { bytes, starts, slots } = this;
    let hash = section + 1;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ (text[at] ?? 0), FNV_PRIME);
    let slot = (hash ^ (hash >>> 15)) & (slots.length - 1);
    for (let taken; (taken = slots[slot]); slot = (slot + 1) & (slots.length - 1)) {
      let known = starts[taken - 1] ?? 0;
      if (starts[taken] !== known + 1 + end - start || bytes[known++] !== section) continue;
      let at = start;
      while (at < end && bytes[known++] === text[at]) at++;
      if (at === end) return taken - 1;
    }
    let size = this.size;
    bytes[size++] = section;
    for (let at = start; at < end; at++) bytes[size++] = text[at] ?? 0;
    slots[slot] = ++this.count;
    starts[this.count] = size;
    return this.count - 1;
  }

  /** Gives `each` the number of each word of a section and where it ends in the list that results. */
  list(section: number, each: (word: number, end: number) => void): Buffer {
    const { bytes, starts } = this;
    const list = Buffer.allocUnsafe(this.size + 1);
    let length = 0;
    list[length++] = LINE_FEED;
    for (let word = 0; word < this.count; word++) {
      const [start, end] = [starts[word] ?? 0, starts[word + 1] ?? 0];
      if (bytes[start] !== section) continue;
      for (let at = start + 1; at < end; at++) list[length++] = bytes[at] ?? 0;
      list[length++] = LINE_FEED;
      each(word, length);
    }
    return list.subarray(0, length);
  }

  clear(): void {
    this.slots.fill(0);
    this.count = 0;
  }
}

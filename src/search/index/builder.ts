/** Making a segment. A builder has a fixed size, so any amount of mail takes the same memory. */
import { checksum } from "../../system/checksum.ts";
import { fail } from "../../system/errors.ts";
import { withFile, writeAll } from "../../system/files.ts";
import { type Block, type Contents, type Section, SECTIONS, type Segment } from "./segment.ts";
import { WordTable } from "./word-table.ts";

/** When a builder is full. The message that fills it may take half as much again. */
const FULL = { entries: 40_000, postings: 6_000_000, words: 600_000, bytes: 16_000_000 };
const OVERFULL = 1.5;
/** What is kept free for the flag that says that a message was too much. */
const RESERVE = 100;
/** A page ends at either: in the first it is read, and through the second it is counted. */
const PAGE_BYTES = 16 * 1024;
const PAGE_WORDS = 256;

/** For each byte, 1 if it can be in a term. */
const IN_TERM = new Uint8Array(256).map((_, byte) =>
  Number(/[a-z\d\x80-\xff]/.test(String.fromCharCode(byte))),
);

export class Builder {
  readonly identities: number[] = [];
  private readonly clocks: number[] = [];
  private readonly words = new WordTable(
    FULL.words * OVERFULL + RESERVE,
    FULL.bytes * OVERFULL + RESERVE,
  );
  /** For each word, one more than the last entry that had it. */
  private readonly latest = new Uint16Array(FULL.words * OVERFULL + RESERVE);
  /** A posting is a word and an entry that has it. */
  private postings = 0;
  private readonly postedWords = new Uint32Array(FULL.postings * OVERFULL + RESERVE);
  private readonly postedEntries = new Uint16Array(this.postedWords.length);
  private readonly scratch = Buffer.allocUnsafeSlow(1024 * 1024);

  get fullness(): number {
    const { identities, postings, words } = this;
    const shares = [postings / FULL.postings, words.count / FULL.words, words.size / FULL.bytes];
    return Math.max(identities.length / FULL.entries, ...shares);
  }

  /** Gives the entry in hand the words of `terms`, between which there is any other ASCII. */
  addTerms(section: Section, terms: string): void {
    // A buffer for each text would pile up by the hundred megabytes before any was freed.
    const fits = 3 * terms.length <= this.scratch.length;
    const text = fits ? this.scratch.subarray(0, this.scratch.write(terms)) : Buffer.from(terms);
    const key = SECTIONS.indexOf(section);
    const entry = this.identities.length;
    for (let end = 0; end < text.length; end++) {
      const start = end;
      while (end < text.length && IN_TERM[text[end] ?? 0]) end++;
      if (end === start) continue;
      this.checkRoom(end - start);
      this.post(this.words.numberOf(key, text, start, end), entry);
    }
  }

  /** The word may have anything in it but a line feed. */
  addWord(section: Section, word: string): void {
    const text = Buffer.from(word);
    if (section !== "flag") this.checkRoom(text.length);
    this.post(
      this.words.numberOf(SECTIONS.indexOf(section), text, 0, text.length),
      this.identities.length,
    );
  }

  endEntry(identity: number, clock: number): void {
    this.identities.push(identity);
    this.clocks.push(clock);
  }

  absorb(segment: Segment): void {
    const first = this.identities.length;
    for (const [key, section] of SECTIONS.entries()) {
      segment.walk(section, (word) => {
        const number = this.words.numberOf(key, word, 0, word.length);
        return (entry) => this.post(number, first + entry);
      });
    }
    const clocks = segment.column("clock");
    segment
      .column("identity")
      .forEach((identity, at) => this.endEntry(identity, clocks[at] ?? NaN));
  }

  /** Writes the segment, and is then empty again. */
  write(path: string): Omit<Contents, "file"> {
    return withFile(path, "w", (fd) => {
      let size = 0;
      const put = ({ buffer, byteOffset, byteLength }: NodeJS.TypedArray): Block => {
        const bytes = Buffer.from(buffer, byteOffset, byteLength);
        writeAll(fd, bytes);
        size += byteLength;
        return [size - byteLength, byteLength, checksum(bytes)];
      };
      const columns = {
        identity: put(Float64Array.from(this.identities)),
        clock: put(Float64Array.from(this.clocks)),
      };
      const entriesOf = this.sortedPostings();
      const sections = Object.fromEntries(
        SECTIONS.map((name, key) => [name, writeSection(this.words, key, entriesOf, put)]),
      ) as Contents["sections"];
      const { identities, fullness } = this;
      const contents = { entries: identities.length, size, fullness, columns, sections };
      this.clear();
      return contents;
    });
  }

  private checkRoom(bytes: number): void {
    const { postings, words } = this;
    const isOverfull =
      postings > FULL.postings * OVERFULL ||
      words.count > FULL.words * OVERFULL ||
      words.size + bytes > FULL.bytes * OVERFULL;
    if (isOverfull) fail("it has too many words");
  }

  private post(word: number, entry: number): void {
    if (this.latest[word] === entry + 1) return;
    this.latest[word] = entry + 1;
    this.postedWords[this.postings] = word;
    this.postedEntries[this.postings++] = entry;
  }

  /** A counting sort by word, which leaves the entries of each in their order. */
  private sortedPostings(): (word: number) => Uint16Array {
    const words = this.postedWords.subarray(0, this.postings);
    const starts = new Uint32Array(this.words.count + 1);
    for (const word of words) starts[word] = (starts[word] ?? 0) + 1;
    let total = 0;
    starts.forEach((count, word) => (starts[word] = total += count));
    const entries = new Uint16Array(words.length);
    for (let at = words.length - 1; at >= 0; at--) {
      const word = words[at] ?? 0;
      entries[(starts[word] = (starts[word] ?? 0) - 1)] = this.postedEntries[at] ?? 0;
    }
    return (word) => entries.subarray(starts[word], starts[word + 1]);
  }

  private clear(): void {
    this.latest.fill(0, 0, this.words.count);
    this.words.clear();
    this.identities.length = this.clocks.length = 0;
    this.postings = 0;
  }
}

function writeSection(
  table: WordTable,
  section: number,
  entriesOf: (word: number) => Uint16Array,
  put: (bytes: NodeJS.TypedArray) => Block,
): Contents["sections"][Section] {
  const pages: number[] = [];
  const page = Buffer.allocUnsafe(PAGE_BYTES + 2 * FULL.entries);
  let [pageStart, length, count] = [1, 0, 0];
  const endPage = (wordEnd: number): void => {
    if (count > 0) pages.push(pageStart, ...put(page.subarray(0, length)));
    [pageStart, length, count] = [wordEnd, 0, 0];
  };
  const words = table.list(section, (word, wordEnd) => {
    let previous = -1;
    for (const entry of entriesOf(word)) {
      let step = entry - previous;
      for (; step >= 0x80; step >>= 7) page[length++] = step | 0x80;
      page[length++] = step;
      previous = entry;
    }
    page[length++] = 0;
    if (++count === PAGE_WORDS || length >= PAGE_BYTES) endPage(wordEnd);
  });
  endPage(words.length);
  return { words: put(words), pages: put(Uint32Array.from(pages)) };
}

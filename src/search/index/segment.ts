/**
 * A segment is a file that never changes, with the words of some messages. Each message is an
 * entry, known by its place. Every block is read whole, and only if its checksum is right.
 */
import { checksum } from "../../system/checksum.ts";
import { MISSING, tolerating } from "../../system/errors.ts";
import { readAt, withFile } from "../../system/files.ts";

/** Each has a list of words of its own. */
export const SECTIONS = [
  ...["readable", "raw", "attachment", "people", "id", "flag"],
  ...["from", "to", "cc", "subject"],
] as const;
export type Section = (typeof SECTIONS)[number];

/** What is kept of each entry: the identity of its file, and its date. */
export type Column = "identity" | "clock";

export type Block = [start: number, length: number, checksum: number];

/** What the catalog knows of a segment. */
export interface Contents {
  file: string;
  entries: number;
  size: number;
  /** How much of a builder it took, where 1 is all. */
  fullness: number;
  columns: Record<Column, Block>;
  /**
   * `words` has a line feed before and after each word. They are grouped in pages, and `pages` has
   * four numbers for each: where its words start, and the Block of its postings. Those are, for
   * each word, the steps from one entry that has it to the next, in LEB128, and then a zero.
   */
  sections: Record<Section, { words: Block; pages: Block }>;
}

export const PAGE_FIELDS = 4;

/** Text that a word of a section has in it, perhaps at its start or its end. */
export interface Fragment {
  section: Section;
  text: string;
  startsWord: boolean;
  endsWord: boolean;
}

export class Damage extends Error {}

const LINE_FEED = 0x0a;

export class Segment {
  private readonly blocks = new Map<Block, Buffer>();

  constructor(
    private readonly path: string,
    readonly contents: Contents,
  ) {}

  column(name: Column): Float64Array {
    return new Float64Array(aligned(this.kept(this.contents.columns[name])));
  }

  /** Gives `found` each entry that has the fragment, perhaps more than once. */
  find({ section, text, startsWord, endsWord }: Fragment, found: (entry: number) => void): void {
    const words = this.kept(this.contents.sections[section].words);
    const needle = Buffer.from(text);
    let pages: Page[] | undefined;
    let page = 0;
    let postings: Buffer | undefined;
    // A word of the page in hand, and its list.
    let [wordStart, listStart] = [0, 0];
    for (let at = words.indexOf(needle); at >= 0; at = words.indexOf(needle, at + 1)) {
      if (startsWord && words[at - 1] !== LINE_FEED) continue;
      if (endsWord && words[at + needle.length] !== LINE_FEED) continue;
      pages ??= this.pagesOf(section);
      for (; (pages[page + 1]?.start ?? Infinity) <= at; page++) postings = undefined;
      const { start, block } = pages[page] as Page;
      if (!postings) [postings, wordStart, listStart] = [this.read(block), start, 0];
      let end = words.indexOf(LINE_FEED, wordStart);
      for (; end < at; end = words.indexOf(LINE_FEED, wordStart)) {
        wordStart = end + 1;
        listStart = postings.indexOf(0, listStart) + 1;
      }
      readList(postings, listStart, found);
      at = end;
    }
  }

  /** Goes through all that a section has, a word at a time. */
  walk(section: Section, forWord: (word: Buffer) => (entry: number) => void): void {
    const words = this.read(this.contents.sections[section].words);
    let end = 0;
    const nextWord = (): Buffer =>
      words.subarray(end + 1, (end = words.indexOf(LINE_FEED, end + 1)));
    for (const { block } of this.pagesOf(section)) {
      const postings = this.read(block);
      for (let at = 0; at < postings.length;) at = readList(postings, at, forWord(nextWord()));
    }
  }

  /** Throws Damage unless every block is as it was written. */
  verify(): void {
    const { columns, sections } = this.contents;
    for (const block of Object.values(columns)) this.read(block);
    for (const section of SECTIONS) {
      this.read(sections[section].words);
      for (const { block } of this.pagesOf(section)) this.read(block);
    }
  }

  private pagesOf(section: Section): Page[] {
    const table = new Uint32Array(aligned(this.kept(this.contents.sections[section].pages)));
    const field = (page: number, index: number): number => table[page * PAGE_FIELDS + index] ?? 0;
    return Array.from({ length: table.length / PAGE_FIELDS }, (_, page) => ({
      start: field(page, 0),
      block: [field(page, 1), field(page, 2), field(page, 3)],
    }));
  }

  private kept(block: Block): Buffer {
    const bytes = this.blocks.get(block) ?? this.read(block);
    this.blocks.set(block, bytes);
    return bytes;
  }

  private read([start, length, sum]: Block): Buffer {
    const bytes = tolerating(MISSING, () =>
      withFile(this.path, "r", (fd) => readAt(fd, start, length)),
    );
    if (bytes?.length !== length || checksum(bytes) !== sum) throw new Damage("is damaged");
    return bytes;
  }
}

interface Page {
  start: number;
  block: Block;
}

function aligned(bytes: Buffer): ArrayBuffer {
  return new Uint8Array(bytes).buffer;
}

/** Gives the start of the next list. */
function readList(postings: Buffer, start: number, found: (entry: number) => void): number {
  let at = start;
  for (let entry = -1, shift = 0, byte; (byte = postings[at++]);) {
    entry += (byte & 0x7f) << shift;
    shift = byte < 0x80 ? 0 : shift + 7;
    if (shift === 0) found(entry);
  }
  return at;
}

/** The index as a whole: its segments in order, with the entries numbered right through. */
import type { Mh } from "../../profile/mh.ts";
import { VERSION } from "../../profile/version.ts";
import { readCache, writeCache } from "../../store/cache/cache-files.ts";
import { indexName, indexPath, removeIndexFiles } from "../../store/cache/index-notes.ts";
import { fail } from "../../system/errors.ts";
import { type Column, type Contents, Damage, Segment } from "./segment.ts";

/** Another release may read other words in the same mail, so its index will not do either. */
const FORMAT = `1 ${VERSION}`;
const FILE = "catalog";

interface Stored {
  format: string;
  /** Entries keep their numbers for as long as this stays the same. */
  generation: string;
  segments: Contents[];
}

export class Catalog {
  segments: Segment[] = [];
  readonly generation: string;

  private constructor(
    private readonly mh: Mh,
    private stored: Stored,
  ) {
    this.generation = stored.generation;
    this.adopt(stored);
  }

  /** Throws Damage if there is no catalog that can be used. */
  static read(mh: Mh): Catalog {
    const stored = readCache(mh, indexName(mh, FILE)) as Stored | undefined;
    if (!stored) throw new Damage("is damaged");
    if (stored.format !== FORMAT) throw new Damage("is from another version of mmh");
    return new Catalog(mh, stored);
  }

  /** Throws away all that the index has. Hold its lock. */
  static create(mh: Mh): Catalog {
    const generation = Math.random().toString(36).slice("0.".length);
    const catalog = new Catalog(mh, { format: FORMAT, generation, segments: [] });
    catalog.save([]);
    return catalog;
  }

  get entries(): number {
    return this.stored.segments.reduce((sum, { entries }) => sum + entries, 0);
  }

  /** Whether the disk has what we have. */
  get isCurrent(): boolean {
    const { mh, stored } = this;
    return JSON.stringify(readCache(mh, indexName(mh, FILE))) === JSON.stringify(stored);
  }

  /** Gives each segment with the number of its first entry. */
  *placed(): Generator<[Segment, first: number]> {
    let first = 0;
    for (const segment of this.segments) {
      yield [segment, first];
      first += segment.contents.entries;
    }
  }

  column(name: Column): Float64Array {
    const column = new Float64Array(this.entries);
    for (const [segment, first] of this.placed()) column.set(segment.column(name), first);
    return column;
  }

  /** A name for a segment that no other has had. */
  nameFor(first: number, entries: number): string {
    return `segment-${this.generation}-${first}-${first + entries}`;
  }

  /** Makes these the segments, at one stroke, and removes any others. Hold the lock. */
  save(segments: Contents[]): void {
    const { mh } = this;
    this.adopt({ ...this.stored, segments });
    writeCache(mh, indexName(mh, FILE), this.stored);
    if (!this.isCurrent) fail(`unable to write ${indexPath(mh, FILE)}`);
    const kept = new Set(segments.map(({ file }) => file));
    removeIndexFiles(mh, (name) => name.startsWith("segment-") && !kept.has(name));
  }

  private adopt(stored: Stored): void {
    this.stored = stored;
    this.segments = stored.segments.map((each) => new Segment(indexPath(this.mh, each.file), each));
  }
}

/** Adding messages to the index. Only one process does so at a time, and no reader waits for it. */
import { asksEncryption } from "../../crypto/request.ts";
import type { Mh } from "../../profile/mh.ts";
import { indexPath } from "../../store/cache/index-notes.ts";
import type { Folder } from "../../store/folders/folder.ts";
import { attempt } from "../../system/errors.ts";
import { Candidate } from "../candidate.ts";
import { Builder } from "./builder.ts";
import type { Catalog } from "./catalog.ts";
import { entryMaker, UNREAD } from "./entry.ts";
import type { Contents } from "./segment.ts";

const FIRST_READ = 128 * 1024;

export const LOCK = { method: "fcntl", intent: "create", mode: 0o600 } as const;

export class Writer {
  private readonly builder = new Builder();
  private readonly makeEntry = entryMaker(this.builder);
  private readonly buffer = Buffer.allocUnsafeSlow(FIRST_READ);
  /** How many messages it has read. */
  added = 0;

  /** Hold the lock of the index, from before `catalog` was known to be current. */
  constructor(
    private readonly mh: Mh,
    private readonly catalog: Catalog,
  ) {}

  /** Gives the number of the new entry, which others see only after `flush`. */
  add(folder: Folder, number: number, identity: number): number {
    const { builder } = this;
    if (builder.fullness >= 1) this.flush();
    const place = { directory: folder.path, pathOf: folder.pathOf.bind(folder) };
    const message = new Candidate(place, number, this.buffer);
    let clock = NaN;
    try {
      // Such is a draft, or a copy, that holds what was decrypted.
      if (asksEncryption(this.mh, message.view.header)) builder.addWord("flag", UNREAD);
      else clock = this.makeEntry(message);
    } catch {
      // Each search will meet the same trouble, and tell of it.
      builder.addWord("flag", UNREAD);
    } finally {
      message.close();
    }
    builder.endEntry(identity, clock);
    this.added++;
    return this.catalog.entries + builder.identities.length - 1;
  }

  flush(): void {
    if (this.builder.identities.length === 0) return;
    this.writeAfter(this.catalog.segments.length);
    this.merge();
  }

  /** Joins the last segments while they are of like size, which keeps their count logarithmic. */
  private merge(): void {
    const { segments } = this.catalog;
    let kept = segments.length;
    let joined = 0;
    for (const { contents } of segments.toReversed()) {
      if (joined > 0 && (contents.fullness > 2 * joined || contents.fullness + joined > 1)) break;
      joined += contents.fullness;
      kept--;
    }
    if (kept >= segments.length - 1) return;
    for (const segment of segments.slice(kept)) this.builder.absorb(segment);
    this.writeAfter(kept);
  }

  private writeAfter(kept: number): void {
    const { mh, catalog, builder } = this;
    const before: Contents[] = catalog.segments.slice(0, kept).map(({ contents }) => contents);
    const first = before.reduce((sum, { entries }) => sum + entries, 0);
    const file = catalog.nameFor(first, builder.identities.length);
    const path = indexPath(mh, file);
    const contents = attempt(`unable to write ${path}`, () => builder.write(path));
    catalog.save([...before, { file, ...contents }]);
  }
}

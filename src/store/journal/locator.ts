import { basename, dirname } from "node:path";
import { below, lstat } from "../../system/files.ts";
import { listDirectory } from "../folders/directory.ts";
import { messageNumber } from "../sequences/message-set.ts";
import { Groups } from "./groups.ts";
import type { KnownFile, Plan } from "./plan.ts";
import {
  CLOCK_TICK_MS,
  FEW_FILES,
  fingerprint,
  identity,
  likeness,
  LIKENESS,
} from "./recognition.ts";

/** The paths of a folder's messages. */
interface Index {
  /** By identity, and by `size:fingerprint` for each size that has been asked for. */
  known: Groups<string>;
  /** By size, for the other sizes. */
  unread: Groups<string>;
  /** Those written since the plan, among which are the ones that were annotated. */
  recent: string[];
}

/** Finds the files of a finished plan, though their folders have been renumbered since. */
export class Locator {
  private readonly found = new Set<string>();
  private readonly indexes = new Map<string, Index>();
  /** Each search for an annotated message reads all the recent ones. */
  private searchesLeft = FEW_FILES;

  constructor(private readonly plan: Plan) {}

  /** Where the file is now, if that can be told. No path is given twice. */
  find(known: KnownFile): string | undefined {
    const path = this.search(known);
    if (path !== undefined) this.found.add(path);
    return path;
  }

  private search({ path, file }: KnownFile): string | undefined {
    const grade = (candidate: string): number =>
      this.found.has(candidate) ? LIKENESS.none : likeness({ path: candidate, file }, this.plan);
    const inPlace = grade(path);
    const isSettled = inPlace >= (this.plan.isCopy ? LIKENESS.content : LIKENESS.exact);
    if (isSettled || !messageNumber(basename(path))) return inPlace ? path : undefined;

    for (const candidates of this.candidates(dirname(path), file, inPlace > LIKENESS.none)) {
      const [best, second] = candidates
        .map((candidate) => ({ path: candidate, grade: grade(candidate) }))
        .filter((candidate) => candidate.grade > inPlace)
        .sort((a, b) => b.grade - a.grade);
      if (best) return best.grade === second?.grade ? undefined : best.path;
    }
    return inPlace ? path : undefined;
  }

  /** The likeliest first. A size alone, with no fingerprint, is no evidence of a file that has moved. */
  private *candidates(folder: string, file: string, hasOne: boolean): Generator<readonly string[]> {
    const { known, unread, recent } = this.indexOf(folder);
    const [inode, size = "", time, print] = file.split(":");
    if (!this.plan.isCopy) yield known.of([inode, size, time].join(":"));
    if (print === undefined) return;

    for (const path of unread.of(size))
      known.add(`${size}:${fingerprint(path, 0, Number(size)) ?? ""}`, path);
    unread.delete(size);
    const twins = known.of(`${size}:${print}`);
    if (twins.length <= FEW_FILES) yield twins;
    if (!hasOne && this.searchesLeft-- > 0) yield recent;
  }

  private indexOf(folder: string): Index {
    let index = this.indexes.get(folder);
    if (index) return index;
    this.indexes.set(folder, (index = { known: new Groups(), unread: new Groups(), recent: [] }));
    for (const number of listDirectory(folder).messages) {
      const path = below(folder, String(number));
      const stats = lstat(path);
      if (!stats) continue;
      index.known.add(identity(stats), path);
      index.unread.add(String(stats.size), path);
      if (stats.mtimeMs > (this.plan.undoable?.time ?? 0) - CLOCK_TICK_MS) index.recent.push(path);
    }
    return index;
  }
}

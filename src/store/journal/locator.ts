import { basename, dirname } from "node:path";
import { below, lstat } from "../../system/files.ts";
import { listDirectory } from "../folders/directory.ts";
import { messageNumber } from "../sequences/message-set.ts";
import type { KnownFile, Plan } from "./plan.ts";
import { CLOCK_TICK_MS, likeness, LIKENESS, recordedSize } from "./recognition.ts";

interface Index {
  bySize: Map<number, string[]>;
  /** The messages written since the plan, among which are those that were annotated. */
  recent: string[];
}

/** Finds the files of a finished plan, though their folders have been renumbered since. */
export class Locator {
  private readonly found = new Set<string>();
  /** The messages of each folder that has had to be searched. */
  private readonly indexes = new Map<string, Index>();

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
    if (inPlace >= (this.plan.isCopy ? LIKENESS.content : LIKENESS.exact)) return path;
    if (messageNumber(basename(path)) === undefined) return inPlace ? path : undefined;

    const ranked = (paths: readonly string[] = []): { path: string; grade: number }[] =>
      paths
        .map((candidate) => ({ path: candidate, grade: grade(candidate) }))
        .filter((candidate) => candidate.grade > inPlace)
        .sort((a, b) => b.grade - a.grade);
    const { bySize, recent } = this.indexOf(dirname(path));
    const alike = ranked(bySize.get(recordedSize(file)));
    const hasFingerprint = file.split(":").length > 3;
    const [best, second] = alike.length > 0 || inPlace || !hasFingerprint ? alike : ranked(recent);
    if (!best) return inPlace ? path : undefined;
    // A size alone, with no fingerprint, is evidence only of a file that is still in its place.
    const isSure = best.grade === LIKENESS.exact || hasFingerprint;
    return isSure && best.grade !== second?.grade ? best.path : undefined;
  }

  private indexOf(folder: string): Index {
    let index = this.indexes.get(folder);
    if (index) return index;
    this.indexes.set(folder, (index = { bySize: new Map(), recent: [] }));
    for (const number of listDirectory(folder).messages) {
      const path = below(folder, String(number));
      const { size = -1, mtimeMs = 0 } = lstat(path) ?? {};
      if (!index.bySize.get(size)?.push(path)) index.bySize.set(size, [path]);
      if (mtimeMs > (this.plan.undoable?.time ?? 0) - CLOCK_TICK_MS) index.recent.push(path);
    }
    return index;
  }
}

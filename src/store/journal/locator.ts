import { basename, dirname } from "node:path";
import { below, lstat } from "../../system/files.ts";
import { listDirectory } from "../folders/directory.ts";
import { messageNumber } from "../sequences/message-set.ts";
import type { KnownFile, Plan } from "./plan.ts";
import { likeness, LIKENESS, recordedSize } from "./recognition.ts";

/** Finds the files of a finished plan, though their folders have been renumbered since. */
export class Locator {
  private readonly found = new Set<string>();
  /** The messages of each folder that has had to be searched, by size. */
  private readonly indexes = new Map<string, Map<number, string[]>>();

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

    const isMessage = messageNumber(basename(path)) !== undefined;
    const others = isMessage ? (this.bySize(dirname(path)).get(recordedSize(file)) ?? []) : [];
    const [best, second] = others
      .map((candidate) => ({ path: candidate, grade: grade(candidate) }))
      .filter((candidate) => candidate.grade > inPlace)
      .sort((a, b) => b.grade - a.grade);
    if (!best) return inPlace ? path : undefined;
    // A size alone, with no fingerprint, is evidence only of a file that is still in its place.
    const isSure = best.grade === LIKENESS.exact || file.split(":").length > 3;
    return isSure && best.grade !== second?.grade ? best.path : undefined;
  }

  private bySize(folder: string): Map<number, string[]> {
    let index = this.indexes.get(folder);
    if (index) return index;
    this.indexes.set(folder, (index = new Map<number, string[]>()));
    for (const number of listDirectory(folder).messages) {
      const path = below(folder, String(number));
      const size = lstat(path)?.size ?? -1;
      if (!index.get(size)?.push(path)) index.set(size, [path]);
    }
    return index;
  }
}

/** Describes the change that reverses a finished plan, and leaves alone whatever was done since. */
import { basename, dirname } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { lstat } from "../../system/files.ts";
import type { Change } from "../change.ts";
import type { Folder } from "../folders/folder.ts";
import { nameOfPath } from "../folders/names.ts";
import { messageNumber, MessageSet } from "../sequences/message-set.ts";
import { byFolder } from "./groups.ts";
import { Locator } from "./locator.ts";
import { numberIn } from "./numbering.ts";
import { isRenumbering, type KnownFile, type Move, type Plan } from "./plan.ts";
import { haveSameContent } from "./recognition.ts";
import { restoreMarks } from "./restore-marks.ts";

export class Reversal {
  /** For each name in the plan, where its file will be once the steps so far are done. */
  private readonly places = new Map<string, string>();
  /** For each path that those steps touch, where the file that will be there is now, if any will. */
  private readonly contents = new Map<string, string | undefined>();
  private readonly steps: Readonly<Move>[] = [];
  private readonly folders = new Map<string, Folder>();
  /** The highest number in each folder that is in use, or that a message may yet go back to. */
  private readonly highest = new Map<Folder, number>();
  private readonly locator: Locator;

  constructor(
    private readonly mh: Mh,
    private readonly change: Change,
    private readonly plan: Plan,
  ) {
    this.locator = new Locator(plan);
  }

  /** Gives the messages that could not have their old numbers, each by the path that it had. */
  describe(): [old: string, path: string][] {
    const { mh, change, plan, places, steps } = this;
    const onlyRenumbers = plan.moves.length > 0 && plan.moves.every(isRenumbering);
    for (const { folder: path } of plan.edits) {
      const folder = change.open(nameOfPath(mh, path));
      this.folders.set(path, folder);
      if (onlyRenumbers) change.share(folder);
    }
    this.reverseMoves();

    const ends = ({ from, to }: Move): string[] => [from, to];
    const [done, undone] = [byFolder(plan.moves, ends), byFolder(steps, ends)];
    const marked = byFolder(plan.marked ?? [], ({ path }) => [path]);
    const touched = byFolder(this.contents.keys(), (path) => [path]);
    const find = (known: KnownFile): string | undefined => this.find(known);
    for (const folder of new Set(this.folders.values())) {
      const { path } = folder;
      this.updateMessages(folder, touched.of(path));
      const part = { ...plan, moves: done.of(path), marked: plan.marked && marked.of(path) };
      const isOnlyMarks = plan.moves.length === 0;
      restoreMarks(mh, folder, part, { steps: undone.of(path), places, find, isOnlyMarks });
    }
    return [...places].filter(([old, path]) => old !== path && this.contents.get(path));
  }

  private reverseMoves(): void {
    const filings = this.plan.moves.filter((move) => move.keep ?? move.original);
    const filingsByOriginal = new Map(filings.map((move) => [originalOf(move).path, move]));
    for (const move of this.plan.moves.toReversed()) {
      const filing = filingsByOriginal.get(move.from);
      if (move.keep ?? move.original) this.unfile(move);
      else if (filing && !this.find({ path: move.to, file: move.file })) this.restore(move, filing);
      else this.moveBack(move);
    }
  }

  private moveBack({ from, to, file }: Move): void {
    const source = this.expect({ path: to, file });
    const target = source === from ? from : this.freePlace(from);
    this.places.delete(to);
    this.places.set(from, target);
    if (source === target) return;
    this.steps.push(this.change.move(source, target));
    this.contents.set(target, this.content(source)).set(source, undefined);
  }

  /** The original has gone for good, but the message that was filed from it is as good. */
  private restore({ from }: Move, filing: Move): void {
    const { change } = this;
    const source = this.expect({ path: filing.to, file: filing.file });
    const target = this.freePlace(from);
    this.steps.push(filing.keep ? change.link(source, target) : change.copy(source, target));
    this.places.set(from, target);
    this.contents.set(target, this.content(source));
  }

  /** Removes a filed message, but never the last copy of one. */
  private unfile(move: Move): void {
    const filed = this.expect({ path: move.to, file: move.file });
    const original = this.expect(originalOf(move));
    if (!haveSameContent(this.content(filed) ?? filed, this.content(original) ?? original))
      this.refuse(filed, "has changed");
    this.change.remove(filed);
    this.steps.push({ from: filed, to: "", file: move.file });
    this.places.delete(move.to);
    this.contents.set(filed, undefined);
  }

  /** `wanted`, or if new mail has that number, one at the end of the folder. */
  private freePlace(wanted: string): string {
    if (!this.content(wanted)) return wanted;
    const folder = this.folders.get(dirname(wanted));
    if (!folder || !messageNumber(basename(wanted))) return this.refuse(wanted, "is in use again");
    const highest =
      this.highest.get(folder) ??
      this.plan.moves.reduce(
        (last, { from }) => Math.max(last, numberIn(folder.path, from) ?? 0),
        folder.messages.last,
      );
    const number = folder.numberAfter(highest);
    this.highest.set(folder, number);
    return folder.pathOf(number);
  }

  private content(path: string): string | undefined {
    return this.contents.has(path) ? this.contents.get(path) : lstat(path) && path;
  }

  private find(known: KnownFile): string | undefined {
    const place = this.places.get(known.path) ?? this.locator.find(known);
    if (place !== undefined) this.places.set(known.path, place);
    return place;
  }

  private expect(known: KnownFile): string {
    const { path } = known;
    return this.find(known) ?? this.refuse(path, lstat(path) ? "has changed" : "has gone");
  }

  private refuse(path: string, problem: string): never {
    return fail(`${nameOfPath(this.mh, path)} ${problem}`);
  }

  private updateMessages(folder: Folder, paths: readonly string[]): void {
    const touched = (isFilled: boolean): MessageSet =>
      MessageSet.of(
        paths.flatMap(
          (path) => (Boolean(this.content(path)) === isFilled && numberIn(folder.path, path)) || [],
        ),
      );
    folder.messages = folder.messages.without(touched(false)).with(touched(true));
  }
}

function originalOf({ original, from, file }: Move): KnownFile {
  return original ?? { path: from, file };
}

/** Reverses a finished plan by a new change, which leaves alone whatever has been done since. */
import { basename, dirname } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { attempt, describeError, fail } from "../../system/errors.ts";
import { lstat, unlink } from "../../system/files.ts";
import { type Change, changeStore } from "../change.ts";
import type { Folder } from "../folders/folder.ts";
import { nameOfPath } from "../folders/names.ts";
import { messageNumber, MessageSet } from "../sequences/message-set.ts";
import { mergeSequences, renumberSequences } from "../sequences/sequence-text.ts";
import type { Sequences } from "../sequences/sequences.ts";
import { followingDiversions } from "./edits.ts";
import { historyNumbers, historyPath, readHistory } from "./history.ts";
import { fits, identity, type Move, type Plan } from "./plan.ts";
import { withStoreLock } from "./store-lock.ts";

type Undoable = NonNullable<Plan["undoable"]>;

/** What `undoLast` would reverse, the latest first. */
export function listUndoable(mh: Mh): Undoable[] {
  return withStoreLock(mh, () =>
    historyNumbers(mh).flatMap((number) => readHistory(mh, number)?.undoable ?? []),
  );
}

/** Reverses the latest undoable command, or fails and changes nothing. */
export function undoLast(mh: Mh): Undoable {
  return changeStore(mh, (change) => {
    const { number, plan, undoable } = latestEntry(mh);
    try {
      new Reversal(mh, change, plan).describe();
    } catch (error) {
      fail(`unable to undo "${undoable.description}": ${describeError(error)}`);
    }
    change.undoes(number);
    return undoable;
  });
}

/** Lets the latest undoable command stand, so that the one before it can be reached. */
export function skipLast(mh: Mh): Undoable {
  return withStoreLock(mh, () => {
    const { number, undoable } = latestEntry(mh);
    const path = historyPath(mh, number);
    attempt(`unable to remove ${path}`, () => unlink(path));
    return undoable;
  });
}

function latestEntry(mh: Mh): { number: number; plan: Plan; undoable: Undoable } {
  for (const number of historyNumbers(mh)) {
    const plan = readHistory(mh, number);
    if (plan?.undoable) return { number, plan, undoable: plan.undoable };
  }
  return fail("there is nothing to undo");
}

class Reversal {
  /** The identity that each path will hold once the steps so far are done; undefined for none. */
  private readonly contents = new Map<string, string | undefined>();
  /** Where the file that will be at each path is now. */
  private readonly origins = new Map<string, string>();

  constructor(
    private readonly mh: Mh,
    private readonly change: Change,
    private readonly plan: Plan,
  ) {}

  describe(): void {
    const edits = followingDiversions(this.plan);
    const paths = [...new Set(edits.map(({ folder }) => folder))];
    const folders = paths.map((path) => this.change.open(nameOfPath(this.mh, path)));
    this.reverseMoves();

    for (const folder of folders) {
      const numbers = this.updateMessages(folder);
      const restored = (kind: "public" | "private"): string => {
        const current = renumberSequences(folder.stored[kind], numbers);
        const edit = edits.find(
          (e) => e.folder === folder.path && e.isPrivate === (kind === "private"),
        );
        if (!edit) return current;
        const texts = {
          before: renumberSequences(edit.after, numbers),
          after: edit.before,
          current,
        };
        return mergeSequences(texts, folder.sequences.curName);
      };
      const present = folder.sequences;
      folder.replaceSequences(this.mh, {
        public: restored("public"),
        private: restored("private"),
      });
      if (this.plan.moves.length === 0) this.expectOldMessages(folder, present);
    }
  }

  /** A mark must not go back on a number that has since been given to new mail. */
  private expectOldMessages(folder: Folder, present: Sequences): void {
    const { sequences, messages } = folder;
    const regained = sequences.names.map((name) => sequences.get(name).without(present.get(name)));
    for (const number of MessageSet.union(regained).within(messages)) {
      const { birthtimeMs = 0, mtimeMs = 0 } = lstat(folder.pathOf(number)) ?? {};
      const isNew =
        Math.trunc(Math.min(birthtimeMs, mtimeMs)) > (this.plan.undoable?.time ?? Infinity);
      if (isNew) fail(`${nameOfPath(this.mh, folder.pathOf(number))} has changed`);
    }
  }

  private reverseMoves(): void {
    const filings = this.plan.moves.filter((move) => move.keep ?? move.original);
    const filingsByOriginal = new Map(filings.map((move) => [originalOf(move).path, move]));
    for (const move of this.plan.moves.toReversed()) {
      const filing = filingsByOriginal.get(move.from);
      if (move.keep ?? move.original) this.unfile(move);
      else if (filing && !this.holds(move.to, move.file)) this.restore(move, filing);
      else this.moveBack(move);
    }
  }

  private moveBack({ from, to, file }: Move): void {
    this.expect(to, file);
    this.expect(from, undefined);
    this.change.move(to, from);
    this.contents.set(to, undefined).set(from, file);
    this.origins.set(from, this.origins.get(to) ?? to).delete(to);
  }

  /** The original has gone for good, but the message that was filed from it is as good. */
  private restore({ from, file }: Move, filing: Move): void {
    const { change } = this;
    this.expect(filing.to, filing.file);
    this.expect(from, undefined);
    if (filing.keep) change.link(filing.to, from);
    else change.copy(filing.to, from);
    this.contents.set(from, file);
  }

  /** Removes a filed message, but never the last copy of one. */
  private unfile(move: Move): void {
    const original = originalOf(move);
    this.expect(move.to, move.file);
    this.expect(original.path, original.file);
    this.change.remove(move.to);
    this.contents.set(move.to, undefined);
  }

  private content(path: string): string | undefined {
    if (this.contents.has(path)) return this.contents.get(path);
    const stats = lstat(path);
    return stats && identity(stats);
  }

  private holds(path: string, file: string | undefined): boolean {
    const actual = this.content(path);
    return actual && file ? fits(actual, file) : actual === file;
  }

  private expect(path: string, file: string | undefined): void {
    if (this.holds(path, file)) return;
    const problem = !file ? "is in use again" : this.content(path) ? "has changed" : "has gone";
    fail(`${nameOfPath(this.mh, path)} ${problem}`);
  }

  /** Brings the folder's messages up to date. Gives the number that each renumbered one gets back. */
  private updateMessages(folder: Folder): Map<number, number> {
    const numberOf = (path: string): number | undefined =>
      dirname(path) === folder.path ? messageNumber(basename(path)) : undefined;
    const touched = (isFilled: boolean): MessageSet =>
      MessageSet.of(
        [...this.contents].flatMap(
          ([path, file]) => (Boolean(file) === isFilled && numberOf(path)) || [],
        ),
      );
    folder.messages = folder.messages.without(touched(false)).with(touched(true));

    const pairs = Array.from(this.origins, ([path, origin]) => [numberOf(origin), numberOf(path)]);
    return new Map(pairs.flatMap(([now, then]) => (now && then ? [[now, then]] : [])));
  }
}

function originalOf({ original, from, file }: Move): { path: string; file: string } {
  return original ?? { path: from, file };
}

/** The steps that alter the store, but for downloads: marks, refiles and removals, as one change. */
import { basename } from "node:path";
import { messageHabits } from "../profile/habits/messages.ts";
import { type Change, changeStore } from "../store/change.ts";
import { ensureFolder, ensureTrash } from "../store/folders/create.ts";
import type { Folder } from "../store/folders/folder.ts";
import type { Move } from "../store/journal/plan.ts";
import { claimNumbers } from "../store/messages/add.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { groupBy } from "../system/grouping.ts";
import { isUnchanged } from "./local.ts";
import type { MarkChange } from "./marks.ts";
import type { Entry, Mark, Refile, Removal, Step, Transfer } from "./model.ts";
import type { Run } from "./run.ts";

type LocalStep = Mark | Transfer | Refile | Removal;

export function altersStore(step: Step): step is LocalStep {
  return (
    step.action === "remove" ||
    step.action === "refile" ||
    ("here" in step && step.here !== step.file.flags)
  );
}

/** Gives the steps that had to be left, since their files have moved or changed meanwhile. */
export function takeInStore(run: Run, steps: readonly LocalStep[]): Set<Step> {
  const { mh, marks } = run;
  // What rmm would do, unless that would send the message up again.
  const trash =
    messageHabits(mh.dialect).removesToTrash &&
    steps.some(({ action }) => action === "remove") &&
    ensureTrash(mh);
  const bin = run.pairs.some(({ folder }) => folder === trash) ? undefined : trash;
  for (const { to } of steps.filter((step) => step.action === "refile"))
    ensureFolder(mh, to.folder, true);

  const stale = new Set<Step>();
  const placed = new Map<Step, Readonly<Move>>();
  changeStore(mh, (change) => {
    const filings: Filing[] = [];
    const changes: (MarkChange & { folder: Folder })[] = [];
    for (const step of steps) {
      const { action, file } = step;
      const folder = change.open(
        (action === "move" || action === "copy" ? step.to : step.pair).folder,
      );
      const { number, flags: from } = file;
      const to = action === "refile" ? step.to.folder : action === "remove" && bin;
      if (!isUnchanged(folder.pathOf(number), file)) stale.add(step);
      else if (to || action === "remove")
        filings.push({ step, folder, to: to ? change.open(to) : undefined });
      else changes.push({ folder, number, from, to: step.here });
    }
    // New numbers are given out before any is vacated, so that none is used twice in one change.
    for (const [to, own] of groupBy(filings, ({ to }) => to)) {
      if (to)
        for (const [step, move] of refile(change, own, to, (each) => changes.push(each)))
          placed.set(step, move);
      else for (const { step, folder } of own) change.backUp(folder.pathOf(step.file.number));
    }
    for (const [folder, own] of groupBy(filings, ({ folder }) => folder)) {
      folder.messages = folder.messages.without(
        MessageSet.of(own.map(({ step }) => step.file.number)),
      );
    }
    for (const [folder, own] of groupBy(changes, ({ folder }) => folder)) marks.apply(folder, own);
  });

  for (const step of steps.filter((each) => !stale.has(each))) {
    const number = Number(basename(placed.get(step)?.to ?? ""));
    if (step.action === "remove") run.record(step);
    else if (step.action === "refile") run.record(step, step.to, entryOf(step, { number }));
    else continue;
    run.reporter.did(step, number || undefined);
  }
  return stale;
}

interface Filing {
  step: LocalStep;
  folder: Folder;
  to: Folder | undefined;
}

/** Each message keeps its sequences. What that leaves to do to its shared marks goes to `mark`. */
function refile(
  change: Change,
  unsorted: readonly Filing[],
  to: Folder,
  mark: (change: MarkChange & { folder: Folder }) => void,
): [Step, Readonly<Move>][] {
  const uidOf = ({ step }: Filing): number => ("remote" in step ? step.remote.uid : 0);
  const claimed = claimNumbers(to, unsorted.length);
  const filings = unsorted
    .toSorted((a, b) => uidOf(a) - uidOf(b))
    .map((filing, index) => ({ ...filing, number: claimed[index] ?? 0 }));

  for (const [{ sequences }, own] of groupBy(filings, ({ folder }) => folder)) {
    for (const name of sequences.names.filter((each) => each !== sequences.curName)) {
      const members = own.filter(
        ({ step }) => step.action === "refile" && sequences.get(name).has(step.file.number),
      );
      const numbers = MessageSet.of(members.map(({ number }) => number));
      if (!numbers.isEmpty)
        to.sequences.add(name, numbers, { isPublic: !sequences.isPrivate(name) });
    }
  }
  return filings.map(({ step, folder, number }) => {
    if (step.action === "refile")
      mark({ folder: to, number, from: step.file.flags, to: step.here });
    const path = folder.pathOf(step.file.number);
    if (change.isLinkable(path, to)) return [step, change.move(path, to.pathOf(number))];
    const copy = change.copy(path, to.pathOf(number));
    change.remove(path);
    return [step, copy];
  });
}

/** The entry that joins a step's file and its message on the server. */
export function entryOf(
  { file, remote, there }: Mark | Transfer | Refile,
  changed?: Partial<Entry>,
): Entry {
  const { number, stamp, key } = file;
  return {
    uid: remote.uid,
    flags: there,
    number,
    stamp,
    key,
    size: remote.size ?? 0,
    id: remote.id,
    ...changed,
  };
}

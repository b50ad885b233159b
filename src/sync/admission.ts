/** Which of the planned steps are taken in this pass. */
import { expectedSentCopies } from "../account/sync-state.ts";
import { folderPath } from "../store/folders/names.ts";
import { tryReadFolder } from "../store/folders/tree.ts";
import { nameOfDownload } from "./download.ts";
import { counted, findHolds } from "./holds.ts";
import { hasMoved, placeOf, stampsIn } from "./local.ts";
import { type Deletion, type FolderStep, type Pair, pairsOf, type Step, totalOf } from "./model.ts";
import type { Run } from "./run.ts";

/** Leaves out what was not asked for, what has failed before, and what is not safe yet. */
export function admitted(run: Run, planned: Step[], wasRestored: boolean): Step[] {
  const { mh, options, pairs, failed } = run;
  let steps = planned.filter((step) => !(step.action === "upload" && step.file.staysHere));
  const leave = (isLeft: (step: Step) => unknown, problem?: (left: Step[]) => string): boolean => {
    const left = steps.filter(isLeft);
    if (left.length > 0) steps = steps.filter((step) => !isLeft(step));
    run.leave(left, left.length > 0 ? problem?.(left) : undefined);
    return left.length > 0;
  };
  const isDeletion = (step: Step): boolean => ["trash", "expunge", "remove"].includes(step.action);

  leave((step) => !pairsOf(step).some((pair) => isChosen(run, pair)));
  leave(
    (step) => step.action === "download" && failed.size > 0 && failed.has(nameOfDownload(step)),
  );
  leave((step) => step.action === "upload" && failed.has(step.file.stamp));
  leave(
    (step) => step.pair.isInDoubt && (step.action === "upload" || isDeletion(step)),
    ([step]) => `+${step?.pair.folder ?? ""}: the server would not say what its new messages are`,
  );
  // A message may have gone into a folder that we could not read, or that we had read already.
  const mayHideMail = ({ isUnreadable, folder }: Pair): boolean =>
    isUnreadable === true &&
    placeOf(mh, folder) !== undefined &&
    !tryReadFolder(mh, folder)?.messages.isEmpty;
  const hiding = pairs.find(mayHideMail);
  if (hiding) {
    const why = (left: Step[]): string =>
      `not deleting ${counted(left)} while +${hiding.folder} cannot be read`;
    leave(({ action }) => action === "trash", run.isAgainDue ? undefined : why);
  }
  const stranded = findFiled(
    run,
    steps.filter((step): step is Deletion => step.action === "trash"),
  );
  leave((step) => stranded.has(step));
  const isOnTheMove =
    steps.some(isDeletion) && pairs.some((pair) => !pair.isUnreadable && hasMoved(mh, pair));
  if (leave((step) => step.action === "wait" || (isOnTheMove && isDeletion(step))))
    run.isAgainDue = true;
  if (options.confirm) return steps;

  if (wasRestored) {
    leave(
      isDeletion,
      (left) => `not deleting ${counted(left)} in this run, since the sync state is from a backup`,
    );
  }
  const sent = expectedSentCopies(mh, run.account);
  const doubted = steps.filter((step) =>
    step.action === "upload" ? !sent.has(step.file.key) : !("filed" in step),
  );
  for (const hold of findHolds(doubted, totalOf(pairs))) {
    const held = new Set(hold.steps);
    // Nothing is written where a disk may be missing.
    const missing = new Set(
      hold.steps.flatMap(({ pair }) => (pair.stamp === undefined ? pair : [])),
    );
    leave(
      (step) => held.has(step) || pairsOf(step).some((pair) => missing.has(pair)),
      () => hold.reason,
    );
  }
  return steps;
}

/** Sends each message that is in a folder outside the sync to its mailbox. Gives those that have none. */
function findFiled({ mh, outside }: Run, steps: readonly Deletion[]): Set<Step> {
  const byStamp = new Map(steps.map((step) => [step.drops?.[0]?.entry?.stamp, step]));
  const stranded = new Set<Step>();
  for (const [folder, mailbox] of steps.length > 0 ? outside : []) {
    for (const step of stampsIn(folderPath(mh, folder)).flatMap(
      (stamp) => byStamp.get(stamp) ?? [],
    )) {
      if (mailbox === undefined) stranded.add(step);
      else step.filed = { folder, mailbox };
    }
  }
  return stranded;
}

function isChosen({ options: { folders } }: Run, { folder }: Pair): boolean {
  return folders?.includes(folder) ?? true;
}

/** A mailbox that the server has lost comes back only for mail that is to go into it. */
export function neededFolderSteps(
  run: Run,
  planned: FolderStep[],
  steps: readonly Step[],
): FolderStep[] {
  const filled = new Set(
    steps.flatMap((step) => ("to" in step ? step.to : step.action === "upload" ? step.pair : [])),
  );
  const lost = [...filled].filter(
    (pair) => !pair.status && !planned.some((step) => step.pair === pair),
  );
  const isNeeded = ({ action, pair }: FolderStep): boolean =>
    action === "rename" || isChosen(run, pair) || filled.has(pair);
  return [
    ...planned.filter(isNeeded),
    ...lost.map(
      (pair) => ({ action: "create", side: "server", pair, name: pair.mailbox }) as const,
    ),
  ];
}

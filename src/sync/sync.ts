/** One account's sync: survey both sides, plan, hold what is suspect, take the steps, and look again. */
import { setTimeout } from "node:timers/promises";
import type { Account } from "../account/account.ts";
import type { Mh } from "../profile/mh.ts";
import { parseDateLimit } from "../search/dates.ts";
import { unseenSequences } from "../store/sequences/selection.ts";
import { fail } from "../system/errors.ts";
import { stat } from "../system/files.ts";
import { groupBy } from "../system/grouping.ts";
import { spareMemory } from "../system/memory.ts";
import { openImap } from "../transport/imap/login.ts";
import { LostConnection } from "../transport/imap/session.ts";
import { admitted, neededFolderSteps } from "./admission.ts";
import { Downloader } from "./download.ts";
import { surveyFolders, takeFolderStep } from "./folders.ts";
import { altersStore, entryOf, takeInStore } from "./in-store.ts";
import { folderStamp } from "./local.ts";
import {
  type FolderStep,
  type Pair,
  type Pairing,
  PAIRING_KEYS,
  pairsOf,
  type Step,
  totalOf,
} from "./model.ts";
import { altersServer, takeOnServer } from "./on-server.ts";
import { forgetPartings } from "./partings.ts";
import { planSteps } from "./plan.ts";
import { findKnown, recognise } from "./recognition.ts";
import type { Run } from "./run.ts";
import { isRestored, writeState } from "./state.ts";
import { surveyMessages } from "./survey.ts";
import { upload } from "./upload.ts";

const MOST_PASSES = 6;
const MANY_MESSAGES = 30_000;
const MOST_CONNECTIONS = 4;
const LONGEST_BACKOFF_MS = 60_000;

/** Makes both sides agree. If the connection is lost on the way, it makes another. */
export async function synchronise(run: Run): Promise<void> {
  const { mh, account, options } = run;
  const wasRestored = isRestored(mh, account, run.state);
  for (let [passes, connections] = [0, 1]; passes < MOST_PASSES;) {
    try {
      run.isAgainDue = false;
      if (!(await pass(run, wasRestored))) return;
      passes++;
    } catch (error) {
      const mayRetry = error instanceof LostConnection && error.backoff <= LONGEST_BACKOFF_MS;
      // A server that has kept us waiting once would only do so again.
      if (!mayRetry || connections++ === MOST_CONNECTIONS || error.message.startsWith("timed out"))
        throw error;
      run.session.close();
      await setTimeout(error.backoff);
      run.session = await openImap(mh, account, options.snoop).catch(() => Promise.reject(error));
    } finally {
      if (isLarge(run)) spareMemory(false);
    }
  }
}

/** Gives whether there is more to do. */
async function pass(run: Run, wasRestored: boolean): Promise<boolean> {
  const { mh, account, options, state } = run;
  const start = mh.now().getTime();
  const settings = JSON.stringify([account.since, run.marks.all.map(({ sequences }) => sequences)]);
  if (settings !== state.settings) for (const pairing of state.folders) pairing.agreed = {};
  state.settings = settings;
  mh.context.refresh();

  const allFolderSteps = await surveyFolders(run);
  if (isLarge(run)) spareMemory(true);
  const renames = allFolderSteps.filter(({ action }) => action === "rename");
  if (renames.length > 0 && !options.dryrun) {
    // What is new may have another name afterwards, and is left to the next pass.
    run.pairs = run.pairs.filter(({ id }) => state.folders.some((old) => old.id === id));
    for (const step of renames) await run.trying([step], () => takeFolderStep(run, step));
    save(run);
    return true;
  }
  const unknown = options.folders?.find((name) => !run.pairs.some(({ folder }) => folder === name));
  if (unknown && !allFolderSteps.some(({ name }) => name === unknown)) {
    run.reporter.problem(
      `+${unknown} is not a folder that is synced${account.folder ? "" : "; -create adds it"}`,
    );
  }
  const steps = admitted(run, await planMessages(run, wasRestored), wasRestored);
  const folderSteps = neededFolderSteps(run, allFolderSteps, steps);
  if (options.dryrun) {
    for (const step of [...folderSteps, ...steps]) run.reporter.did(step);
    return false;
  }

  // From here on, a kill must leave no pair looking as if it agreed.
  for (const pair of [...folderSteps, ...steps].flatMap(pairsOf)) pair.agreed = {};
  if (folderSteps.length + steps.length > 0) save(run);
  try {
    await take(run, folderSteps, steps);
  } finally {
    run.flush();
  }
  for (const pair of run.pairs) conclude(run, pair);
  save(run);
  if (!run.pairs.some(({ isUnfinished }) => isUnfinished)) forgetPartings(mh, account, start);
  return run.isAgainDue;
}

function isLarge({ pairs }: Run): boolean {
  return totalOf(pairs) > MANY_MESSAGES;
}

async function planMessages(run: Run, wasRestored: boolean): Promise<Step[]> {
  const differences = await surveyMessages(run);
  await recognise(run, differences);
  return planSteps(differences, {
    shared: run.marks.shared,
    since: sinceOf(run.mh, run.account),
    wasRestored,
    restores: run.options.restore,
    hasLabels: run.session.has("X-GM-EXT-1"),
    known: findKnown(run, differences),
  });
}

export function sinceOf(mh: Mh, { since }: Account): number | undefined {
  if (since === undefined) return undefined;
  return (
    (parseDateLimit(since, mh.now()) ?? fail(`-since needs a date, not ${since}`)).clock * 1000
  );
}

async function take(run: Run, folderSteps: FolderStep[], planned: Step[]): Promise<void> {
  let steps = planned;
  const without = (left: ReadonlySet<Step>): void => {
    run.leave([...left]);
    if (left.size > 0) steps = steps.filter((step) => !left.has(step));
  };
  for (const step of folderSteps) {
    if (await run.trying([step], () => takeFolderStep(run, step))) continue;
    without(new Set(steps.filter((each) => pairsOf(each).includes(step.pair))));
  }
  if (folderSteps.length > 0) save(run);

  // A folder that cannot be written must not hold up the others.
  const stale = new Set<Step>();
  for (const local of groupBy(steps.filter(altersStore), (step) => pairsOf(step).at(-1)).values()) {
    let left: Iterable<Step> = local;
    if (await run.trying(local, () => (left = takeInStore(run, local)))) {
      run.isAgainDue ||= local.some(({ action }) => action === "refile") || [...left].length > 0;
    }
    for (const step of left) stale.add(step);
  }
  without(stale);
  without(await takeOnServer(run, steps.filter(altersServer)));
  for (const step of steps) {
    if (step.action === "forget") run.record(step);
    if (step.action !== "mark") continue;
    run.record(step, step.pair, entryOf(step));
    run.reporter.did(step);
  }
  run.flush();
  await upload(
    run,
    steps.filter((step) => step.action === "upload"),
  );
  await new Downloader(
    run,
    steps.filter((step) => step.action === "download"),
  ).download();
}

/** Notes how a pair stands, if all is done in it, so that the next sync need not read it. */
function conclude(run: Run, pair: Pair): void {
  const { mh } = run;
  if (pair.isUnfinished ?? pair.isUnreadable) {
    pair.agreed = {};
    return;
  }
  const isUntouched = pair.isSettled && folderStamp(mh, pair.folder).stamp === pair.stamp;
  const ledgerSize = stat(run.ledger(pair).path)?.size;
  pair.agreed = { here: isUntouched ? pair.stamp : undefined, there: pair.status, ledgerSize };
  pair.unseen = unseenSequences(mh).join();
  pair.isFirst = undefined;
}

function save({ mh, account, state, pairs }: Run): void {
  const kept = (pair: Pair): unknown =>
    Object.fromEntries(PAIRING_KEYS.map((key) => [key, pair[key]]));
  state.folders = pairs.map(kept) as Pairing[];
  writeState(mh, account, state);
}

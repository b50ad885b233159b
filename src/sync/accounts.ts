/** Syncing accounts, once or for as long as we run. Trouble in one stops no other. */
import { setTimeout } from "node:timers/promises";
import { type Account, accountHolding, inboxOf } from "../account/account.ts";
import { accountNamed, accountNames, usableAccounts } from "../account/entry.ts";
import type { Mh } from "../profile/mh.ts";
import {
  folderPath,
  inboxFolder,
  recordedFolder,
  setCurrentFolder,
} from "../store/folders/names.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { describeError, Exit, fail } from "../system/errors.ts";
import { exists } from "../system/files.ts";
import type { LockedFile } from "../system/lock.ts";
import { runProgram } from "../system/programs.ts";
import { openImap } from "../transport/imap/login.ts";
import type { ImapSession } from "../transport/imap/session.ts";
import { Report } from "./report.ts";
import { Run, type SyncOptions } from "./run.ts";
import { lockAccount } from "./state.ts";
import { sinceOf, synchronise } from "./sync.ts";
import { awaitChange } from "./watch.ts";

const PAUSE_SECONDS = { first: 1, longest: 120 };
const WATCH_INTERVAL_SECONDS = 120;

export interface AccountOptions extends SyncOptions {
  json?: boolean;
  verbose?: boolean;
  rules?: boolean;
  watch?: boolean;
  interval?: number;
  /** A command to run when new mail has come. */
  exec?: string;
}

/** The accounts that `-account` names, or else all that have an IMAP server. Gives the exit status. */
export async function syncAccounts(
  mh: Mh,
  names: readonly string[] | undefined,
  options: AccountOptions,
): Promise<number> {
  if (options.rules) (await import("../delivery/rules/rules.ts")).readRules(mh);
  let status = 0;
  const accounts = (names ?? accountNames(mh)).flatMap((name) => {
    try {
      const account = accountNamed(mh, name);
      return names || account.imap ? account : [];
    } catch (error) {
      mh.warn(describeError(error));
      status = 1;
      return [];
    }
  });
  if (accounts.length === 0 && status === 0)
    fail("no account has an IMAP server; mmh setup ADDRESS adds one");
  const holder = (folder: string): string | undefined => accountHolding(accounts, folder)?.name;
  const stray = options.folders?.find((folder) => !holder(folder));
  if (stray && status === 0) fail(`+${stray} is not a folder of ${names ? "that" : "any"} account`);

  const sync = async (account: Account): Promise<void> => {
    const folders = options.folders?.filter((folder) => holder(folder) === account.name);
    if (folders?.length === 0) return;
    const isWhole = folders?.includes(account.folder);
    const report = await syncAccount(mh, account, {
      ...options,
      folders: isWhole ? undefined : folders,
    });
    if (!options.watch) report.summarise();
    if (report.problems.size > 0) status = 1;
  };
  if (options.watch) await Promise.all(accounts.map(sync));
  else for (const account of accounts) await sync(account);
  return status;
}

/** With `watch`, it returns only if the first connection fails. */
export async function syncAccount(
  mh: Mh,
  account: Account,
  options: AccountOptions,
): Promise<Report> {
  const manner = { json: options.json, lists: options.dryrun === true || options.verbose };
  let report = new Report(mh, account, manner);
  let lock: LockedFile | undefined;
  let run: Run | undefined;
  try {
    const rival = accountHolding(usableAccounts(mh), account.folder || inboxOf(mh, account));
    if (account.imap && rival?.name !== account.name)
      fail(`it needs a -folder of its own, apart from ${rival?.name ?? ""}`);
    sinceOf(mh, account);
    if (!options.dryrun) lock = lockAccount(mh, account);
    let session: ImapSession | undefined = await openImap(mh, account, options.snoop);
    for (
      let [pause, once] = [PAUSE_SECONDS.first, options];
      ;
      once = { ...options, confirm: false, restore: false }
    ) {
      try {
        session ??= await openImap(mh, account, options.snoop);
        run = new Run(mh, account, once, report, session);
        await cycle(run, report, options);
        if (!options.watch) break;
        report.summarise({ evenIfIdle: false });
        report = new Report(mh, account, manner, report.problems);
        await awaitChange(run, options.interval ?? WATCH_INTERVAL_SECONDS);
        [session, pause] = [run.session, PAUSE_SECONDS.first];
      } catch (error) {
        session?.close();
        run?.session.close();
        if (!options.watch || error instanceof Exit) throw error;
        report.problem(describeError(error));
        session = undefined;
        await setTimeout(pause * 1000);
        pause = Math.min(2 * pause, PAUSE_SECONDS.longest);
      }
    }
    await run.session.logOut();
  } catch (error) {
    if (error instanceof Exit) throw error;
    report.problem(describeError(error));
  } finally {
    lock?.release();
  }
  return report;
}

async function cycle(
  run: Run,
  report: Report,
  { rules, exec, verbose, json }: AccountOptions,
): Promise<void> {
  const { mh, account } = run;
  const folder = inboxOf(mh, account);
  report.run = run;
  let ruled = 0;
  /** Gives whether any rule applied. */
  const rule = async (): Promise<boolean> => {
    const numbers = report.arrivals.get(folder)?.slice(ruled) ?? [];
    ruled += numbers.length;
    if (!rules || numbers.length === 0) return false;
    const { applyRules, describeRuling, readRules } = await import("../delivery/rules/rules.ts");
    const rulings = await applyRules(mh, readRules(mh), [
      { folder, messages: MessageSet.of(numbers) },
    ]);
    if (verbose && !json) for (const each of rulings) mh.stdout.line(describeRuling(each));
    return rulings.length > 0;
  };
  try {
    do await synchronise(run);
    while (await rule());
  } finally {
    // What came down before a failure is never new again.
    await rule();
    const isLost = recordedFolder(mh) === undefined && !exists(folderPath(mh, inboxFolder(mh)));
    if (isLost && report.arrivals.has(folder)) setCurrentFolder(mh, folder);
    mh.context.save();
    if (exec && report.news > 0) {
      const env = { MMH_ACCOUNT: account.name, MMH_COUNT: String(report.news) };
      const status = runProgram(mh, ["/bin/sh", "-c", exec], { env });
      if (status !== 0) report.problem(`${exec} exited ${status}`);
      report.news = 0;
    }
  }
}

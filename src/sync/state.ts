/** What a sync remembers, in `.mmh-sync/ACCOUNT` of the mail root. Losing it loses no mail. */
import { dirname } from "node:path";
import type { Account } from "../account/account.ts";
import { readIfPresent, statePath } from "../account/sync-state.ts";
import type { Mh } from "../profile/mh.ts";
import { readCache, writeCache } from "../store/cache/cache-files.ts";
import { attempt, fail } from "../system/errors.ts";
import { makeDirectory, readDirectory, replaceFile, unlinkIfPresent } from "../system/files.ts";
import { parseJson } from "../system/json.ts";
import { library } from "../system/libraries.ts";
import { type LockedFile, tryOpenLocked } from "../system/lock.ts";
import { syncDirectory } from "../system/sync.ts";
import type { Pairing } from "./model.ts";

export const FORMAT_VERSION = 1;
const LEDGER_PREFIX = "ledger-";

export interface SyncState {
  version: number;
  /** Whose mail it describes, and where that is kept. With any other, it is of no use. */
  owner: string;
  /** How many times it has been saved. */
  generation: number;
  /** What decides which messages and marks count. After a change, all is read again. */
  settings: string;
  keywords: string[];
  folders: Pairing[];
}

export function ledgerPath(mh: Mh, account: Account, { id }: Pairing): string {
  return statePath(mh, account, LEDGER_PREFIX + id);
}

/** One sync runs for an account at a time. */
export function lockAccount(mh: Mh, account: Account): LockedFile {
  const path = statePath(mh, account, "lock");
  const options = { method: mh.profile.dataLocking, intent: "create", mode: 0o600 } as const;
  const lock = attempt(`unable to lock ${path}`, () => {
    makeDirectory(dirname(path), 0o700);
    return tryOpenLocked(path, options);
  });
  return lock ?? fail("another sync of this account is running");
}

/** A state that is missing or damaged is empty, and the two sides are paired again. */
export function readState(mh: Mh, account: Account): SyncState {
  const { imap, folder } = account;
  const owner = JSON.stringify([imap?.user, imap?.host, folder]);
  const path = statePath(mh, account, "state");
  const stored = parseJson(readIfPresent(path)) as Partial<SyncState> | undefined;
  if ((stored?.version ?? 0) > FORMAT_VERSION)
    fail(`${path} was written by a later version of mmh`);
  const empty = { version: FORMAT_VERSION, owner, generation: 0, settings: "" };
  return { ...empty, keywords: [], folders: [], ...(stored?.owner === owner && stored) };
}

/** Writes it if it has changed, and removes the ledgers that it no longer names. */
export function writeState(mh: Mh, account: Account, state: SyncState): void {
  const path = statePath(mh, account, "state");
  if (readIfPresent(path) === `${JSON.stringify(state)}\n`) return;
  state.generation = Math.max(state.generation, lastGeneration(mh, account)) + 1;
  attempt(`unable to write ${path}`, () => {
    replaceFile(path, `${JSON.stringify(state)}\n`, { mode: 0o600 });
    syncDirectory(dirname(path));
    const wanted = new Set(state.folders.map(({ id }) => LEDGER_PREFIX + id));
    for (const { name } of readDirectory(dirname(path))) {
      const isLeftOver = name.startsWith("state.") || name.startsWith(LEDGER_PREFIX);
      if (isLeftOver && !wanted.has(name)) unlinkIfPresent(statePath(mh, account, name));
    }
  });
  writeCache(mh, cacheName(mh, account), state.generation);
}

/** Whether the state is older than one that we have written. The cache is not restored with it. */
export function isRestored(mh: Mh, account: Account, { generation }: SyncState): boolean {
  return generation < lastGeneration(mh, account);
}

function lastGeneration(mh: Mh, account: Account): number {
  return Number(readCache(mh, cacheName(mh, account)) ?? 0);
}

function cacheName(mh: Mh, { name }: Account): string {
  return `sync-${name}-${library.crypto().createHash("md5").update(mh.root).digest("hex")}`;
}

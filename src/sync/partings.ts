/**
 * The marks that messages had when our `refile` or `rmm` took them out of a synced folder. They
 * last until the next sync, which could not otherwise tell marks left behind from marks removed.
 */
import { type Account, accountHolding } from "../account/account.ts";
import { usableAccounts } from "../account/entry.ts";
import { readIfPresent, statePath } from "../account/sync-state.ts";
import type { Mh } from "../profile/mh.ts";
import { type Request, selectMessages } from "../store/sequences/selection.ts";
import { sequenceFilePath } from "../store/sequences/sequence-file.ts";
import { ignoringSystemErrors } from "../system/errors.ts";
import { exists, stat, unlinkIfPresent, withFile, writeAll } from "../system/files.ts";
import { parseJson } from "../system/json.ts";
import { fileStamp } from "./local.ts";
import { Marks } from "./marks.ts";
import type { Parting } from "./model.ts";
import { FORMAT_VERSION, readState } from "./state.ts";

const FILE = "partings";

type Row = [version: number, stamp: string, flags: string[], isCarried: boolean];

/** Gives the sequences that the account of the folder shares, or undefined if it is not synced. */
export function noteParting(
  mh: Mh,
  request: Request,
  { isCarried = false, destinations = [] as readonly string[] } = {},
): string[] | undefined {
  // A broken account must not keep anyone from filing mail.
  const accounts = usableAccounts(mh);
  const account = accountHolding(accounts, request.folder);
  const state = account && readState(mh, account);
  if (!account || !state?.folders.some(({ folder }) => folder === request.folder)) return undefined;
  const [to] = destinations;
  const staysThere = (name: string): boolean =>
    state.folders.some(({ folder }) => folder === name) ||
    accountHolding(accounts, name)?.folder !== "";
  if (to && !destinations.some(staysThere) && mh.stderr.isTerminal) {
    mh.warn(
      `the server has no +${to}, so a sync will trash its copy; mhsync -create +${to} moves it`,
    );
  }
  const marks = new Marks(mh, account, state.keywords);
  const { folder, messages } = selectMessages(mh, request);
  const lines = Array.from(messages, (number) => {
    const stats = stat(folder.pathOf(number));
    const flags = marks.flagsOf(marks.ofMessage(folder.sequences, number));
    return JSON.stringify([
      FORMAT_VERSION,
      stats ? fileStamp(stats) : "",
      flags,
      isCarried,
    ] satisfies Row);
  });
  const file = sequenceFilePath(mh, folder.path);
  const text = Buffer.from(`\n${lines.join("\n")}\n`);
  if (file === undefined || exists(file)) {
    ignoringSystemErrors(() =>
      withFile(statePath(mh, account, FILE), "a", (fd) => writeAll(fd, text)),
    );
  }
  return marks.all.flatMap(({ sequences }) => sequences);
}

/** By the stamps of the files. */
export function readPartings(mh: Mh, account: Account, marks: Marks): Map<string, Parting> {
  const rows = readIfPresent(statePath(mh, account, FILE))
    .split("\n")
    .map(parseJson);
  return new Map(
    rows
      .filter((row): row is Row => Array.isArray(row) && row[0] === FORMAT_VERSION)
      .map(([, stamp, flags, isCarried]) => [stamp, { flags: marks.ofFlags(flags), isCarried }]),
  );
}

/** Forgets them, unless one has been added since `time`. */
export function forgetPartings(mh: Mh, account: Account, time: number): void {
  const path = statePath(mh, account, FILE);
  if ((stat(path)?.mtimeMs ?? time) < time) unlinkIfPresent(path);
}

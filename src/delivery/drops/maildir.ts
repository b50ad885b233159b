import { closeSync } from "node:fs";
import { basename, relative } from "node:path";
import { withSource } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { maildirFiles, type Waiting } from "../../store/maildir.ts";
import { attempt, describeError, FORBIDDEN, MISSING, tolerating } from "../../system/errors.ts";
import { open, readChunks, realPath, unlinkIfPresent } from "../../system/files.ts";
import type { Arrivals, Drop, DropOptions } from "./arrivals.ts";
import { contentId, type Ledger, openLedger } from "./ledger.ts";

/** A name that starts with the time of delivery, as the format asks, is never given twice. */
const UNIQUE_NAME = /^\d{9,}[._][^:]+/;

/** A Maildir needs no lock: a file appears in `new` or `cur` only when it is whole. */
export function maildirDrop(mh: Mh, directory: string, options: DropOptions): Drop | undefined {
  const files = maildirFiles(directory);
  // The name must outlast a move of the whole home.
  const ledger = openLedger(mh, relative(realPath(mh.home), realPath(directory)), options);
  let drop: Drop | undefined;
  try {
    const waiting = files.map((file) => ({ ...file, id: ledger ? idOf(file) : "" }));
    const present = new Set(waiting.map(({ id }) => id));
    // A listing can miss a file that a mail reader is just renaming, so unique names are kept.
    ledger?.forget((id) => !UNIQUE_NAME.test(id) && !present.has(id));
    const due = waiting.filter(({ id }) => options.truncate || !ledger?.has(id));
    if (due.length === 0) ledger?.save();
    else
      drop = {
        deliver: (arrivals) => takeAll(due, arrivals, ledger, options),
        close: () => ledger?.close(),
      };
    return drop;
  } finally {
    if (!drop) ledger?.close();
  }
}

function takeAll(
  due: readonly (Waiting & { id: string })[],
  arrivals: Arrivals,
  ledger: Ledger | undefined,
  { truncate }: DropOptions,
): void {
  arrivals.ledger = ledger;
  const progress = arrivals.expect(due.length);
  const taken = due.filter((file) => {
    progress.advance();
    if (ledger?.has(file.id)) return true;
    // As with mv and cp, a message keeps its time only if it is moved.
    if (!take(file, arrivals, truncate)) return false;
    ledger?.add(file.id);
    return true;
  });
  arrivals.commit();
  const unwanted = truncate ? taken : [];
  for (const { path } of unwanted) attempt(`couldn't unlink ${path}`, () => unlinkIfPresent(path));
  ledger?.finish(unwanted.map(({ id }) => id));
}

/** It stays the same when a mail reader moves the file to `cur` and adds flags to its name. */
function idOf({ path }: Waiting): string {
  const name = basename(path).replace(/:.*/s, "");
  if (UNIQUE_NAME.test(name)) return name;
  // One that cannot be opened will not be taken either.
  return `=${name}${tolerating([...MISSING, ...FORBIDDEN], () => withSource(path, contentId)) ?? ""}`;
}

/** False if the file cannot be opened, or another reader has had it first. */
function take({ path, stats }: Waiting, arrivals: Arrivals, keepsTime: boolean): boolean {
  let fd: number | undefined;
  try {
    fd = tolerating(MISSING, () => open(path, "r"));
  } catch (error) {
    arrivals.skip(`unable to read ${describeError(error)}`);
  }
  if (fd === undefined) return false;
  try {
    const content = readChunks(fd);
    attempt(`unable to read ${path}`, () => arrivals.add(content, keepsTime ? stats : undefined));
  } finally {
    closeSync(fd);
  }
  return true;
}

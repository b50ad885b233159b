import { closeSync } from "node:fs";
import { sliceOf } from "../../message/byte-search.ts";
import { fileSource } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { attempt, describeError, fail } from "../../system/errors.ts";
import { readChunks, writeAll } from "../../system/files.ts";
import { openAnonymousFile, temporaryRoot } from "../../system/temporary.ts";
import { openPopSession, type PopAccount, type PopSession } from "../../transport/pop.ts";
import type { Arrivals, Drop, DropOptions } from "./arrivals.ts";
import { contentId, type Ledger, openLedger } from "./ledger.ts";

const USUAL_PORT = /^(?:110|995|pop3s?)$/;

interface Waiting {
  session: PopSession;
  count: number;
  ledger: Ledger | undefined;
  /** By number. Without them, it takes the whole message to know whether it is new. */
  ids: ReadonlyMap<number, string> | undefined;
}

/** The mail that waits on a POP server. Undefined if there is none. */
export async function popDrop(
  mh: Mh,
  account: PopAccount,
  options: DropOptions,
): Promise<Drop | undefined> {
  const session = await openPopSession(mh, account);
  let ledger: Ledger | undefined;
  let drop: Drop | undefined;
  const close = (): void => {
    ledger?.close();
    session.close();
  };
  try {
    const { messages: count } = await session.status();
    ledger = openLedger(mh, nameOf(account, session.user), options);
    const ids =
      count === 0 ? new Map<number, string>() : ledger && (await session.uniqueIds(count));
    const present = new Set(ids?.values());
    if (ids) ledger?.forget((id) => !present.has(id));
    const isAllOld = !options.truncate && ids && [...present].every((id) => ledger?.has(id));
    if (count === 0 || isAllOld) {
      ledger?.save();
      await session.quit();
      return undefined;
    }
    drop = {
      origin: `-host ${account.host} -user ${session.user}`,
      async deliver(arrivals) {
        arrivals.ledger = ledger;
        const taken = await fetchAll(mh, { session, count, ledger, ids }, arrivals);
        arrivals.commit();
        await finish(session, options.truncate ? [...taken.keys()] : []);
        ledger?.finish(options.truncate ? taken.values() : []);
      },
      close,
    };
    return drop;
  } finally {
    if (!drop) close();
  }
}

/** The same mailbox has the same name, with TLS or without. */
function nameOf({ host, port = "110", proxy }: PopAccount, user: string): string {
  const place = host.toLowerCase() + (USUAL_PORT.test(port) ? "" : `:${port}`);
  return `pop://${user}@${place}${proxy ? ` through ${proxy}` : ""}`;
}

/** Gives the server's number and the id of each message that we now have. */
async function fetchAll(
  mh: Mh,
  { session, count, ledger, ids }: Waiting,
  arrivals: Arrivals,
): Promise<Map<number, string>> {
  const taken = new Map<number, string>();
  const progress = arrivals.expect(count);
  const spool = openAnonymousFile(mh);
  const fetch = async (number: number): Promise<void> => {
    let size = 0;
    const refusal = await session.retrieve(number, (bytes) => {
      attempt(`unable to write in ${temporaryRoot(mh)}`, () => writeAll(spool, bytes, size));
      size += bytes.length;
    });
    if (refusal !== undefined) {
      arrivals.skip(`message ${number} stays on the server: ${refusal}`);
      return;
    }
    const id = ids?.get(number) ?? (ledger ? contentId(sliceOf(fileSource(spool), 0, size)) : "");
    taken.set(number, id);
    if (ledger?.has(id)) return;
    if (size > 0) arrivals.add(readChunks(spool, 0, size));
    ledger?.add(id);
  };
  try {
    for (let number = 1; number <= count; number++) {
      const id = ids?.get(number);
      if (id !== undefined && ledger?.has(id)) taken.set(number, id);
      else await fetch(number);
      progress.advance();
    }
  } finally {
    closeSync(spool);
  }
  return taken;
}

async function finish(session: PopSession, unwanted: readonly number[]): Promise<void> {
  try {
    for (const number of unwanted) await session.delete(number);
    await session.quit();
  } catch (error) {
    fail(`${describeError(error)}; the mail is in the folder, and may still be on the server`);
  }
}

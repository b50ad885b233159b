import { closeSync } from "node:fs";
import type { Mh } from "../../profile/mh.ts";
import { attempt, describeError, fail } from "../../system/errors.ts";
import { readChunks, writeAll } from "../../system/files.ts";
import { openAnonymousFile, temporaryRoot } from "../../system/temporary.ts";
import { openPopSession, type PopAccount, type PopSession } from "../../transport/pop.ts";
import type { Arrivals, Drop, DropOptions } from "./arrivals.ts";

/** The mail that waits on a POP server. Undefined if there is none. */
export async function popDrop(
  mh: Mh,
  account: PopAccount,
  { truncate }: DropOptions,
): Promise<Drop | undefined> {
  const session = await openPopSession(mh, account);
  let drop: Drop | undefined;
  try {
    const { messages } = await session.status();
    if (messages === 0) {
      await session.quit();
      return undefined;
    }
    drop = {
      origin: `-host ${account.host} -user ${session.user}`,
      async deliver(arrivals) {
        const taken = await fetchAll(mh, session, messages, arrivals);
        arrivals.commit();
        await finish(session, truncate ? taken : []);
      },
      close: () => session.close(),
    };
    return drop;
  } finally {
    if (!drop) session.close();
  }
}

/** Gives the server's numbers for the messages that it has sent. */
async function fetchAll(
  mh: Mh,
  session: PopSession,
  count: number,
  arrivals: Arrivals,
): Promise<number[]> {
  const taken: number[] = [];
  const progress = arrivals.expect(count);
  const spool = openAnonymousFile(mh);
  try {
    for (let number = 1; number <= count; number++) {
      let size = 0;
      const refusal = await session.retrieve(number, (bytes) => {
        attempt(`unable to write in ${temporaryRoot(mh)}`, () => writeAll(spool, bytes, size));
        size += bytes.length;
      });
      if (refusal === undefined) taken.push(number);
      else arrivals.skip(`message ${number} stays on the server: ${refusal}`);
      if (size > 0) arrivals.add(readChunks(spool, 0, size));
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

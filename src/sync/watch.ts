/** Waiting until there is something to sync: by IDLE (RFC 2177) for the inbox, and by looking here. */
import { setTimeout } from "node:timers/promises";
import { patienceSeconds } from "../account/security.ts";
import { folderStamp } from "./local.ts";
import type { Pair } from "./model.ts";
import type { Run } from "./run.ts";

const LOOK_MS = 1000;

/** Returns when either side may have changed, or after `seconds`. */
export async function awaitChange(run: Run, seconds: number): Promise<void> {
  const { mh, account, pairs } = run;
  const end = mh.now().getTime() + seconds * 1000;
  const baseStamp = (): string | undefined =>
    account.folder && folderStamp(mh, account.folder).stamp;
  const base = baseStamp();
  let isStirred = false;
  const isDue = (): boolean => {
    mh.context.refresh();
    const isChanged = (pair: Pair): boolean =>
      !pair.isUnreadable && folderStamp(mh, pair.folder).stamp !== pair.stamp;
    return mh.now().getTime() >= end || baseStamp() !== base || pairs.some(isChanged);
  };

  const inbox = pairs.find(({ role, isUnreadable }) => role === "inbox" && !isUnreadable);
  if (inbox) {
    const said = await run.open(inbox);
    const differs = (name: string, value?: number): boolean =>
      said.has(name) && Number(said.get(name)) !== value;
    isStirred = differs("UIDNEXT", inbox.status?.uidnext);
  }
  while (!isStirred && !isDue()) isStirred = await idle(run, isDue);
}

/**
 * Gives whether the server spoke of a change. It ends early enough to be answered in time, so a
 * connection that died while the machine slept is noticed.
 */
async function idle({ mh, session }: Run, isDue: () => boolean): Promise<boolean> {
  const renewal = mh.now().getTime() + (patienceSeconds(mh.env) * 1000) / 2;
  const heard = { isIdling: false, isStirred: false, isEnded: false };
  const woken = new AbortController();
  await session.send({
    line: session.has("IDLE") ? "IDLE" : "NOOP",
    onData({ tag, kind }) {
      heard.isIdling ||= tag === "+";
      heard.isStirred ||= ["EXISTS", "EXPUNGE", "FETCH"].includes(kind);
      if (heard.isStirred) woken.abort();
    },
  });
  const answered = session.settle().finally(() => (heard.isEnded = true));
  answered.catch(() => woken.abort());

  do await setTimeout(LOOK_MS, undefined, woken).catch(() => undefined);
  while (!woken.signal.aborted && mh.now().getTime() < renewal && !isDue());
  // On a slow link, the server may not yet have begun to idle.
  while (!heard.isIdling && !heard.isEnded) await setTimeout(LOOK_MS / 10);
  if (!heard.isEnded) await session.connection.writeLine("DONE");
  await answered;
  return heard.isStirred;
}

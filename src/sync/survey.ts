/** Reading both sides of every pair, one at a time, and keeping only where they differ. */
import { MessageSet } from "../store/sequences/message-set.ts";
import { describeError, Exit, fail } from "../system/errors.ts";
import { stat } from "../system/files.ts";
import type { ImapSession } from "../transport/imap/session.ts";
import { attributesOf, parseDateTime, textOf, wordsOf } from "../transport/imap/syntax.ts";
import { compare, type RemoteListing } from "./compare.ts";
import { folderStamp, readLocal } from "./local.ts";
import type { Difference, Pair, Parting, RemoteMessage, Status } from "./model.ts";
import { readPartings } from "./partings.ts";
import type { Run } from "./run.ts";

/** Gmail can be set to show only this many of a mailbox's messages, and Yahoo shows the last. */
const WINDOWS = { gmail: [1000, 2000, 5000], any: 10_000 };

export async function surveyMessages(run: Run): Promise<Difference[]> {
  const { mh, session, marks } = run;
  const partings = readPartings(mh, run.account, marks);
  const found: Difference[][] = [];
  const examine = (pair: Pair, list: () => RemoteListing): void => {
    try {
      found.push(differencesOf(run, pair, list(), partings));
    } catch (error) {
      if (error instanceof Exit) throw error;
      pair.isUnreadable = true;
      const reason = describeError(error);
      run.reporter.problem(
        reason.includes(`+${pair.folder}`) ? reason : `+${pair.folder}: ${reason}`,
      );
    }
  };

  // The status of the mailbox that is open may lag behind, so that one is always asked.
  const open = session.selected;
  for (const pair of run.pairs.filter(({ isUnreadable }) => !isUnreadable)) {
    const { status } = pair;
    if (status && status.uidvalidity !== pair.uidvalidity) {
      Object.assign(pair, { uidvalidity: status.uidvalidity, floor: status.uidnext, agreed: {} });
    }
    if (stat(run.ledger(pair).path)?.size !== pair.agreed.ledgerSize) pair.agreed = {};
    const { here, there } = pair.agreed;
    const isAsAgreed =
      pair.mailbox !== open && status?.modseq && JSON.stringify(status) === JSON.stringify(there);
    Object.assign(pair, folderStamp(mh, pair.folder));
    if (!status) examine(pair, () => ({ messages: new Map(), completeFrom: 0 }));
    else if (!isAsAgreed) {
      await list(run, pair, status, (listing) => examine(pair, listing));
    } else if (here === undefined || here !== pair.stamp) {
      examine(pair, () => ({ messages: new Map(), completeFrom: Infinity }));
    }
  }
  await session.settle();
  return found.flat();
}

function differencesOf(
  run: Run,
  pair: Pair,
  listing: RemoteListing,
  partings: ReadonlyMap<string, Parting>,
): Difference[] {
  const ledger = run.ledger(pair);
  const { entries, isDamaged, isStale } = ledger.read();
  if (isStale && !run.options.dryrun) ledger.rewrite(entries);
  if (isDamaged && listing.completeFrom === Infinity) {
    // What the lost lines described is not among the changes, so all must be listed.
    run.isAgainDue = pair.isUnreadable = pair.isFirst = true;
    return [];
  }
  if (pair.status && (isDamaged || entries.some(({ uid }) => uid < 0)) && isStale)
    pair.isFirst = true;
  pair.size = entries.length;
  const local = readLocal(run.mh, pair, run.marks, entries);
  const differences = compare(pair, entries, local.files, listing);
  for (const difference of differences) {
    const { entry, file } = difference;
    if (!entry || file) continue;
    const flags = local.staleMarks(entry.number);
    difference.parting = partings.get(entry.stamp) ?? (flags === undefined ? undefined : { flags });
  }
  return differences;
}

/** Asks for a mailbox's flags: only for those that have changed, if no message can have gone. */
async function list(
  run: Run,
  pair: Pair,
  status: Status,
  use: (listing: () => RemoteListing) => void,
): Promise<void> {
  const { session, marks } = run;
  const { there } = pair.agreed;
  const hasLostNone =
    there && status.modseq && status.messages - there.messages === status.uidnext - there.uidnext;
  const since = hasLostNone ? there.modseq : undefined;
  const items = [
    "UID FLAGS",
    ...(run.account.since ? ["INTERNALDATE"] : []),
    ...(session.has("X-GM-EXT-1") ? ["X-GM-MSGID"] : []),
  ];

  const messages = new Map<number, RemoteMessage>();
  let problem: string | undefined;
  let count = 0;
  await run.select(pair, (found, said) => {
    problem = found;
    count = Number(said.get("EXISTS") ?? NaN);
    const kept = said.get("PERMANENTFLAGS");
    if (kept) pair.writable = marks.keptBy(wordsOf(kept));
  });
  await session.send({
    line: `UID FETCH 1:* (${items.join(" ")})${since ? ` (CHANGEDSINCE ${since})` : ""}`,
    onData({ kind, values }) {
      if (kind === "EXPUNGE") count--;
      const attributes = attributesOf(values[0]);
      const uid = Number(textOf(attributes.get("UID")));
      if (kind !== "FETCH" || !uid || !attributes.has("FLAGS")) return;
      const message = messages.get(uid) ?? { uid, flags: 0 };
      message.flags = marks.ofFlags(wordsOf(attributes.get("FLAGS")));
      if (attributes.has("INTERNALDATE"))
        message.time = parseDateTime(attributes.get("INTERNALDATE"));
      if (attributes.has("X-GM-MSGID")) message.id = textOf(attributes.get("X-GM-MSGID"));
      messages.set(uid, message);
    },
    onDone: (answer) =>
      use(() => {
        if (problem) fail(problem);
        // Some servers refuse `1:*` where there is no message.
        if (answer.kind !== "OK" && count !== 0)
          fail(session.refusal(`to list +${pair.folder}`, answer));
        if (since) return { messages, completeFrom: Infinity };
        const isWindow = isLimit(session, messages.size);
        if (!isWindow && !(messages.size >= count))
          fail("the server listed only some of its messages");
        return { messages, completeFrom: isWindow ? MessageSet.of(messages.keys()).first : 0 };
      }),
  });
}

/** Whether a mailbox with so many messages may have older ones that the server does not show. */
function isLimit(session: ImapSession, count: number): boolean {
  const isGmails = session.has("X-GM-EXT-1") && WINDOWS.gmail.includes(count);
  return isGmails || count === WINDOWS.any || session.has(`MESSAGELIMIT=${count}`);
}

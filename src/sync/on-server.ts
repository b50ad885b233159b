/** The steps that alter messages on the server. It never sends EXPUNGE or CLOSE, which hit others' too. */
import { fail } from "../system/errors.ts";
import { groupBy } from "../system/grouping.ts";
import type { ImapResponse } from "../transport/imap/responses.ts";
import { expandUidSet, mailboxWord, textOf, uidSets } from "../transport/imap/syntax.ts";
import { trashMailbox } from "./folders.ts";
import { counted } from "./holds.ts";
import { entryOf } from "./in-store.ts";
import type { Deletion, Mark, Pair, Step, Transfer } from "./model.ts";
import type { Run } from "./run.ts";

/** So many UIDs fit in a command of 8,000 bytes, however they are spread. */
const UIDS_A_COMMAND = 500;

type ServerStep = Mark | Transfer | Deletion;

export function altersServer(step: Step): step is ServerStep {
  const { action } = step;
  if (action === "mark") return step.there !== step.remote.flags;
  return action === "move" || action === "copy" || action === "trash" || action === "expunge";
}

/** Gives the steps that failed. */
export async function takeOnServer(run: Run, steps: readonly ServerStep[]): Promise<Set<Step>> {
  const left = new Set<Step>(steps);
  const inBatches = async <S extends ServerStep, Key>(
    some: readonly S[],
    keyOf: (step: S) => Key,
    take: (batch: S[], key: Key) => Promise<void>,
  ): Promise<Set<Step>> => {
    const failed = new Set<Step>();
    for (const [key, alike] of groupBy(some, keyOf)) {
      alike.sort((a, b) => a.remote.uid - b.remote.uid);
      for (let batch; (batch = alike.splice(0, UIDS_A_COMMAND)).length > 0;) {
        const taken = batch;
        if (!(await run.trying(batch, () => take(taken, key))))
          for (const step of batch) failed.add(step);
      }
    }
    return failed;
  };

  for (const [pair, own] of groupBy(steps, ({ pair }) => pair)) {
    if (!(await run.trying(own, () => run.open(pair)))) continue;
    const marking = own.filter(({ there, remote }) => there !== remote.flags);
    const turning = ({ there, remote }: ServerStep): string =>
      `${there & ~remote.flags} ${remote.flags & ~there}`;
    const unmarked = await inBatches(marking, turning, (batch) => store(run, pair, batch));
    const ready = own.filter((step) => !unmarked.has(step));
    // A message is copied before it is moved.
    const failures = [];
    for (const action of ["copy", "move", "trash", "expunge"]) {
      const some = ready.filter((step): step is Transfer | Deletion => step.action === action);
      const destination = (step: Transfer | Deletion): string | undefined =>
        "to" in step ? step.to.mailbox : step.filed?.mailbox;
      failures.push(
        await inBatches(some, destination, (batch, mailbox) => transfer(run, pair, batch, mailbox)),
      );
    }
    for (const step of ready) if (!failures.some((failed) => failed.has(step))) left.delete(step);
  }
  if (left.size < steps.length) run.isAgainDue = true;
  return left;
}

/** Turns just the flags that differ, and so keeps what another client has done meanwhile. */
async function store({ session, marks }: Run, pair: Pair, batch: ServerStep[]): Promise<void> {
  const [{ there, remote } = fail("no messages")] = batch;
  const turned = { "+": there & ~remote.flags, "-": remote.flags & ~there };
  for (const [sign, bits] of Object.entries(turned).filter(([, bits]) => bits !== 0)) {
    const line = `UID STORE ${setOf(batch)} ${sign}FLAGS.SILENT (${marks.flagsOf(bits).join(" ")})`;
    await session.run(`to mark ${counted(batch)} in +${pair.folder}`, line);
  }
}

async function transfer(
  run: Run,
  from: Pair,
  batch: (Transfer | Deletion)[],
  destination: string | undefined,
): Promise<void> {
  const { session } = run;
  const action = batch[0]?.action;
  const what = `to ${action === "copy" || action === "move" ? action : "delete"} ${counted(batch)} of +${from.folder}`;
  const moves = session.has("MOVE") && (action === "move" || action === "trash");
  const uids = new Map<number, number | undefined>();

  if (action !== "expunge") {
    const mailbox = destination ?? (await trashMailbox(run));
    const arriving = batch.filter((step) => "to" in step);
    const to = arriving[0]?.to;
    for (const step of arriving) run.ledger(step.to).put(entryOf(step, { uid: -step.file.number }));
    run.ledger(to ?? from).flush({ sync: true });
    const onData = ({ values: [code, uidvalidity, old, given] }: ImapResponse): void => {
      if (code !== "COPYUID" || Number(uidvalidity) !== to?.uidvalidity) return;
      const fresh = expandUidSet(textOf(given), batch.length);
      expandUidSet(textOf(old), batch.length).forEach((uid, index) => uids.set(uid, fresh[index]));
    };
    onData(
      await session.run(
        what,
        `UID ${moves ? "MOVE" : "COPY"} ${setOf(batch)} ${mailboxWord(mailbox)}`,
        onData,
      ),
    );
  }
  if (action !== "copy" && !moves) {
    await session.run(what, `UID STORE ${setOf(batch)} +FLAGS.SILENT (\\Deleted)`);
    if (session.has("UIDPLUS")) await session.run(what, `UID EXPUNGE ${setOf(batch)}`);
  }

  for (const step of batch) {
    if ("to" in step) {
      // With no UID, the entry stays for the next pass to pair.
      run.ledger(step.to).drop(-step.file.number);
      run.record(
        step,
        step.to,
        entryOf(step, { uid: uids.get(step.remote.uid) ?? -step.file.number }),
      );
    } else run.record(step);
    run.reporter.did(step);
  }
  run.flush();
}

function setOf(batch: readonly ServerStep[]): string {
  return [...uidSets(batch.map(({ remote }) => remote.uid))].join();
}

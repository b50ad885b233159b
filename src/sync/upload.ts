/** Sending messages up. Each is recorded first, so that one whose answer is lost is looked for. */
import { closeSync, fstatSync } from "node:fs";
import { withLineEnds } from "../message/mime/body-encoders.ts";
import { chunksOf, fileSource, type Source } from "../message/source.ts";
import { ownHeader } from "../store/messages/identity.ts";
import { attempt, MISSING, tolerating } from "../system/errors.ts";
import { open } from "../system/files.ts";
import { groupBy } from "../system/grouping.ts";
import { Progress } from "../system/terminal/progress.ts";
import type { ImapResponse } from "../transport/imap/responses.ts";
import { formatDateTime, mailboxWord } from "../transport/imap/syntax.ts";
import { fileStamp, messagePath } from "./local.ts";
import type { Entry, Upload } from "./model.ts";
import type { Run } from "./run.ts";

const DASHES = /^-+\r?\n$/;

export async function upload(run: Run, steps: readonly Upload[]): Promise<void> {
  const progress = new Progress(run.mh, { total: steps.length, hasBar: true });
  for (const [pair, own] of groupBy(steps, ({ pair }) => pair)) {
    for (const step of own) run.record(step, pair, intentOf(step));
    run.ledger(pair).flush({ sync: true });
    for (const step of own.sort((a, b) => a.file.number - b.file.number)) {
      await run.trying([step], () => append(run, step));
      progress.advance();
    }
  }
  await run.session.settle();
}

function intentOf({ file: { number, stamp, key }, there }: Upload): Entry {
  return { uid: -number, flags: there, number, stamp, key, size: 0 };
}

async function append(run: Run, step: Upload): Promise<void> {
  const { mh, session, marks } = run;
  const { pair, file, there } = step;
  const path = messagePath(mh, pair, file);
  const fd = attempt(`unable to read ${path}`, () => tolerating(MISSING, () => open(path, "r")));
  try {
    const stats = fd === undefined ? undefined : fstatSync(fd);
    if (fd === undefined || !stats || fileStamp(stats) !== file.stamp) {
      run.leave([step]);
      run.isAgainDue = true;
      return;
    }
    const chunks = (): Iterable<Buffer> => withLineEnds("\r\n", asMessage(fileSource(fd)));
    let size = 0;
    for (const chunk of chunks()) size += chunk.length;
    const labels = `(${marks.flagsOf(there).join(" ")}) ${formatDateTime(stats.mtime)}`;
    await session.send({
      line: `APPEND ${mailboxWord(pair.mailbox)} ${labels}`,
      literal: { size, chunks: chunks() },
      onDone: (answer) => finish(run, step, size, answer),
    });
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}

function finish(run: Run, step: Upload, size: number, answer: ImapResponse): void {
  const { pair, file } = step;
  const [code, uidvalidity, given] = answer.values;
  const ledger = run.ledger(pair);
  ledger.drop(-file.number);
  if (answer.kind === "OK") {
    const uid =
      code === "APPENDUID" && Number(uidvalidity) === pair.uidvalidity ? Number(given) : 0;
    ledger.put({ ...intentOf(step), size, ...(uid ? { uid } : { isTaken: true }) });
    run.reporter.did(step);
    run.isAgainDue = true;
    return;
  }
  run.failed.add(file.stamp);
  // A full mailbox refuses every message, which is worth one line.
  const isFull = code === "OVERQUOTA";
  const what = isFull ? `new mail in +${pair.folder}` : `message ${file.number} of +${pair.folder}`;
  run.leave([step], run.session.refusal(what, answer));
}

/** An mbox separator is no part of a message, and a draft's line of dashes stands for an empty one. */
function* asMessage(source: Source): Generator<Buffer> {
  const { start, end, bodyStart } = ownHeader(source);
  if (!DASHES.test(source.read(end, bodyStart - end).toString("latin1"))) {
    yield* chunksOf(source, start);
    return;
  }
  yield* chunksOf(source, start, end);
  yield Buffer.from("\n");
  yield* chunksOf(source, bodyStart);
}

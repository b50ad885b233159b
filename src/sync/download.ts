/** Bringing new messages down. They are on the disk, in order of arrival, before a ledger numbers them. */
import { basename } from "node:path";
import { withLineEnds } from "../message/mime/body-encoders.ts";
import { bufferSource, chunksOf, type Source, withSource } from "../message/source.ts";
import { type Change, changeStore } from "../store/change.ts";
import { ensureDestination } from "../store/folders/create.ts";
import { folderPath } from "../store/folders/names.ts";
import type { Move } from "../store/journal/plan.ts";
import { claimNumbers } from "../store/messages/add.ts";
import { identityOf } from "../store/messages/identity.ts";
import { Staging } from "../store/staging.ts";
import { describeError, fail } from "../system/errors.ts";
import { stat } from "../system/files.ts";
import { groupBy } from "../system/grouping.ts";
import { Progress } from "../system/terminal/progress.ts";
import { LostConnection } from "../transport/imap/session.ts";
import { parseDateTime, textOf, type Value } from "../transport/imap/syntax.ts";
import { fileStamp, isUnchanged, messagePath } from "./local.ts";
import { SEEN } from "./marks.ts";
import type { Download, Entry, Pair } from "./model.ts";
import type { Run } from "./run.ts";

/** Each batch costs a flush of the disk, and is what a kill can make us fetch again. */
const BATCH = { messages: 5000, milliseconds: 10_000 };
const MOST_FAILED_WRITES = 3;
const LARGEST_IN_MEMORY = 1024 * 1024;

interface Fetched {
  step: Download;
  /** A staged file or, with `isTwin`, a message to link to. */
  path: string;
  isTwin?: boolean;
  entry: Omit<Entry, "number">;
}

export class Downloader {
  private readonly staging = new Staging();
  private readonly batch: Fetched[] = [];
  /** Where each message that Gmail has under several labels is, once we have it. */
  private readonly twins = new Map<string, Omit<Fetched, "step">>();
  private readonly waiting: Set<Download>;
  private readonly progress: Progress;
  private readonly mode: number;
  private due: number;
  private failedWrites = 0;

  constructor(
    private readonly run: Run,
    steps: readonly Download[],
  ) {
    this.waiting = new Set(steps.toSorted((a, b) => a.remote.uid - b.remote.uid));
    this.progress = new Progress(run.mh, { total: steps.length, hasBar: true });
    this.mode = run.mh.profile.messageMode;
    this.due = Date.now() + BATCH.milliseconds;
  }

  async download(): Promise<void> {
    const { run } = this;
    const byPair = groupBy(this.waiting, ({ pair }) => pair);
    const pairs = run.pairs.filter((pair) => byPair.has(pair));
    try {
      const reasons = await this.fetch(pairs.map((pair) => byPair.get(pair) ?? []));
      // One message that the server cannot give may have ended the answer for all after it.
      const again = [...this.waiting].filter(({ pair }) => reasons.has(pair));
      for (const step of again) {
        const reason = (await this.fetch([[step]])).get(step.pair);
        if (reason && this.waiting.has(step)) this.giveUp(step, reason);
      }
    } catch (error) {
      const next = pairs
        .flatMap((pair) => byPair.get(pair) ?? [])
        .find((step) => this.waiting.has(step));
      // A server may hang up over a message that it cannot read. The second time, we go on without it.
      if (error instanceof LostConnection && next && !error.backoff) {
        const name = `cut ${nameOfDownload(next)}`;
        if (run.failed.has(name)) this.giveUp(next, error.message);
        run.failed.add(name);
      } else run.session.close();
      throw error;
    } finally {
      run.leave([...this.waiting]);
      this.commit();
    }
  }

  /** Each list is of one pair. Gives the reason for each pair in which the server refused something. */
  private async fetch(lists: readonly Download[][]): Promise<Map<Pair, string>> {
    const { run } = this;
    const reasons = new Map<Pair, string>();
    const asked = new Set<string | undefined>();
    const linked: Download[] = [];
    for (const steps of lists) {
      const [{ pair } = fail("no messages")] = steps;
      if (!(await run.trying(steps, () => ensureDestination(run.mh, pair.folder, true)))) continue;
      const wanted = new Map<number, Download>();
      const links: Download[] = [];
      let passed = 0;
      for (const step of steps) {
        const { id, uid } = step.remote;
        if (id && (asked.has(id) || this.findTwin(step))) links.push(step);
        else wanted.set(uid, step);
        asked.add(id);
      }
      await run.fetch(pair, wanted.keys(), "INTERNALDATE RFC822.SIZE BODY.PEEK[]", {
        onMessage: (uid, source, attributes) => {
          const step = wanted.get(uid);
          for (let link; (link = links[passed]) && link.remote.uid < uid; passed++) this.link(link);
          if (step && this.waiting.has(step)) this.stage(step, source, attributes);
        },
        onRefusal: (reason) => reasons.set(pair, reason),
      });
      for (const step of links) linked.push(step);
    }
    await run.session.settle();
    for (const step of linked) this.link(step);
    return reasons;
  }

  private findTwin({ remote: { id = "" }, twin }: Download): boolean {
    const path = twin && messagePath(this.run.mh, twin.pair, twin.entry);
    if (path && isUnchanged(path, twin.entry)) this.twins.set(id, { path, entry: twin.entry });
    return this.twins.has(id);
  }

  private link(step: Download): void {
    const { uid, flags, id = "" } = step.remote;
    const twin = this.twins.get(id);
    if (twin && this.waiting.delete(step)) {
      this.batch.push({
        step,
        path: twin.path,
        isTwin: true,
        entry: { ...twin.entry, uid, flags },
      });
    }
  }

  private stage(step: Download, source: Source, attributes: Map<string, Value>): void {
    const { mh } = this.run;
    const { uid, flags, id } = step.remote;
    const time = parseDateTime(attributes.get("INTERNALDATE"));
    const times = time === undefined ? undefined : { atimeMs: time, mtimeMs: time };
    const whole =
      source.size <= LARGEST_IN_MEMORY && withoutCarriageReturns(source.read(0, source.size));
    try {
      const content = whole ? [whole] : withLineEnds("\n", chunksOf(source));
      const path = this.staging.write(folderPath(mh, step.pair.folder), content, this.mode, times);
      const key = whole ? identityOf(bufferSource(whole)) : withSource(path, identityOf);
      const stamp = fileStamp(stat(path) ?? fail(`${path} has gone`));
      const size = Number(textOf(attributes.get("RFC822.SIZE")));
      const fetched = { step, path, entry: { uid, flags, stamp, key, size, id } };
      this.batch.push(fetched);
      if (id) this.twins.set(id, fetched);
      this.waiting.delete(step);
    } catch (error) {
      // A smaller message may still fit, or one for another folder.
      this.run.failed.add(nameOfDownload(step));
      this.run.leave([step], describeError(error));
      if (++this.failedWrites === MOST_FAILED_WRITES) throw error;
      this.due = 0;
    }
    this.progress.advance();
    if (this.batch.length >= BATCH.messages || Date.now() > this.due) this.commit();
  }

  private giveUp(step: Download, reason: string): void {
    this.run.failed.add(nameOfDownload(step));
    this.run.leave(
      [step],
      `unable to fetch UID ${step.remote.uid} of +${step.pair.folder}: ${reason}`,
    );
  }

  private commit(): void {
    const { run } = this;
    const batch = this.batch.splice(0);
    const moves = new Map<Fetched, Readonly<Move>>();
    const describe = (change: Change): void => {
      const places = new Map<Fetched, string>();
      for (const [pair, own] of groupBy(batch, ({ step }) => step.pair)) {
        const folder = change.open(pair.folder);
        const numbers = claimNumbers(folder, own.length);
        const marked = own
          .sort((a, b) => a.entry.uid - b.entry.uid)
          .map((fetched, index) => {
            const number = numbers[index] ?? 0;
            places.set(fetched, folder.pathOf(number));
            return { number, from: SEEN, to: fetched.entry.flags };
          });
        run.marks.apply(folder, marked);
        // `show` needs a place to start, and nmh removes a sequence file that has nothing left.
        const start = marked.find(({ to }) => !(to & SEEN)) ?? marked.at(-1);
        if (folder.sequences.cur === 0) folder.sequences.cur = start?.number ?? 0;
        change.share(folder);
      }
      // Links are made while the staged files still have their first names.
      for (const [fetched, to] of places)
        if (fetched.isTwin) moves.set(fetched, change.link(fetched.path, to));
      for (const [fetched, to] of places)
        if (!fetched.isTwin) moves.set(fetched, change.move(fetched.path, to));
    };
    // After a kill, this tells what came down, even if the user has filed it elsewhere by then.
    for (const { step, entry } of batch) run.record(step, step.pair, { ...entry, number: 0 });
    run.flush();
    if (batch.length === 0) this.staging.discard();
    else changeStore(run.mh, describe, this.staging);

    for (const [fetched, { to }] of moves) {
      const { step, entry } = fetched;
      const number = Number(basename(to));
      fetched.path = to;
      run.ledger(step.pair).put({ ...entry, number });
      run.reporter.did(step, number);
    }
    run.flush();
    this.due = Date.now() + BATCH.milliseconds;
  }
}

export function nameOfDownload({ pair, remote }: Download): string {
  return `${pair.id} ${remote.uid}`;
}

/** CRLF becomes LF, in place. */
function withoutCarriageReturns(bytes: Buffer): Buffer {
  let length = 0;
  for (let index = 0; index < bytes.length; index++) {
    const byte = bytes[index] ?? 0;
    if (byte !== 0x0d || bytes[index + 1] !== 0x0a) bytes[length++] = byte;
  }
  return bytes.subarray(0, length);
}

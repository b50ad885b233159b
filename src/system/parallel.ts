/** Spreads work on many items over the processor's cores, and gives the results in order. */
import type { MessagePort } from "node:worker_threads";
import { tolerating } from "./errors.ts";
import { library } from "./libraries.ts";
import { type Bundle, WORKER_CHUNK } from "./loader/chunk-loader.ts";
import type { Progress } from "./terminal/progress.ts";

/** The first batch is small, so that the first screen is printed at once. */
const FIRST_BATCH = 50;
const BATCH = 250;
/** With fewer, a worker does not repay starting it and compiling the same code again. */
const ITEMS_PER_WORKER = 24_000;
const MOST_WORKERS = 3;

/** What a worker is sent. `job` is plain data, from which it makes the same `work` as we have. */
export interface Assignment<Job> {
  bundle: Bundle;
  job: Job;
  items: Float64Array;
  /** The number of the next batch that nobody has taken. */
  counter: Int32Array;
  port: MessagePort;
}

/**
 * Gives `work` of each batch of `items`. It must have no effect but its result, because we never
 * wait for a worker: a batch that is late, or whose worker failed, is simply done again here. With no
 * `job` to describe it to workers, all is done here.
 */
export function* inParallel<Result>(
  job: unknown,
  items: Float64Array,
  work: (batch: Float64Array) => Result,
  progress: Progress,
): Generator<Result> {
  const counter = new Int32Array(new SharedArrayBuffer(4));
  const count = batchCount(items);
  const ports = job === undefined ? [] : startWorkers({ job, items, counter });
  const results = new Map<number, () => Result>();

  try {
    for (let next = 0; next < count;) {
      for (const port of ports) collect(port, next, results);
      if (!results.has(next)) {
        const free = Atomics.add(counter, 0, 1);
        const index = free < count ? free : next;
        results.set(
          index,
          outcome(() => work(batchOf(items, index))),
        );
      }
      for (let result; (result = results.get(next)); next++) {
        results.delete(next);
        yield result();
        progress.advance(batchOf(items, next).length);
      }
    }
  } finally {
    Atomics.store(counter, 0, count);
    for (const port of ports) port.close();
  }
}

/** In a worker: does batches until none is left. */
export function serve(
  { items, counter, port }: Assignment<unknown>,
  work: (batch: Float64Array) => unknown,
): void {
  for (let index; (index = Atomics.add(counter, 0, 1)) < batchCount(items);) {
    port.postMessage([index, work(batchOf(items, index))]);
  }
}

function batchCount({ length }: Float64Array): number {
  return length === 0 ? 0 : 1 + Math.ceil(Math.max(0, length - FIRST_BATCH) / BATCH);
}

function batchOf(items: Float64Array, index: number): Float64Array {
  const end = FIRST_BATCH + index * BATCH;
  return items.subarray(index === 0 ? 0 : end - BATCH, end);
}

/** An error waits for its turn, as a result does. */
function outcome<Result>(work: () => Result): () => Result {
  try {
    const result = work();
    return () => result;
  } catch (error) {
    return () => {
      throw error;
    };
  }
}

function collect(port: MessagePort, next: number, results: Map<number, () => unknown>): void {
  for (let received; (received = library.workerThreads().receiveMessageOnPort(port));) {
    const [index, result] = received.message as [number, unknown];
    if (index >= next) results.set(index, () => result);
  }
}

function startWorkers(shared: Omit<Assignment<unknown>, "bundle" | "port">): MessagePort[] {
  const wanted = Math.min(Math.floor(shared.items.length / ITEMS_PER_WORKER), MOST_WORKERS);
  // Run from source, there is no bundle to start a worker from.
  const running = wanted > 0 && tolerating(["MODULE_NOT_FOUND"], library.bundle);
  if (!running) return [];

  const { MessageChannel, Worker } = library.workerThreads();
  const bundle = 'require("node:worker_threads").workerData.bundle';
  const script = `(${running.runChunk.toString()})(require, ${bundle}, "${WORKER_CHUNK}")`;
  const length = Math.min(wanted, library.os().availableParallelism() - 1);
  return Array.from({ length }, () => {
    const { port1, port2 } = new MessageChannel();
    const workerData = { ...shared, bundle: running.bundle, port: port2 };
    const worker = new Worker(script, {
      eval: true,
      workerData,
      transferList: [port2],
      trackUnmanagedFds: false,
    });
    worker.on("error", () => undefined).unref();
    return port1;
  });
}

/** Work that reads many messages and changes nothing, and so can be shared with worker threads. */
import { fstatSync } from "node:fs";
import type { Mh } from "../profile/mh.ts";
import type { Environment } from "../system/host.ts";
import { inParallel } from "../system/parallel.ts";
import { Progress } from "../system/progress.ts";
import type { MessageSet } from "./message-set.ts";

/** `Setup` and `Result` are plain data. A task is also listed in src/cli/worker.ts. */
export interface Task<Setup, Result> {
  name: string;
  /** Gives the work for one batch of message numbers. It must print nothing, not even a warning. */
  prepare(mh: Mh, setup: Setup): (numbers: Float64Array) => Result;
}

export interface Job {
  task: string;
  setup: unknown;
  env: Environment;
  cwd: string;
}

/** Gives the result of each batch, in order. With `prints`, the caller prints each as it comes. */
export function* runTask<Setup, Result>(
  mh: Mh,
  task: Task<Setup, Result>,
  setup: Setup,
  { messages, prints = false }: { messages: MessageSet; prints?: boolean },
): Generator<Result> {
  const job: Job = { task: task.name, setup, env: { ...mh.env }, cwd: mh.cwd };
  // Output on a terminal is its own sign of progress, and a pipe may lead to a pager.
  const isVisible = prints && (mh.stdout.isTerminal || fstatSync(mh.stdout.fd).isFIFO());
  const progress = isVisible ? undefined : new Progress(mh, mh.name, messages.size);
  try {
    const numbers = Float64Array.from(messages);
    yield* inParallel(job, numbers, task.prepare(mh, setup), progress);
  } finally {
    progress?.clear();
  }
}

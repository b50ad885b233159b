/** Work that reads many messages and changes nothing, and so can be shared with worker threads. */
import type { Mh } from "../profile/mh.ts";
import { below } from "../system/files.ts";
import type { Environment } from "../system/host.ts";
import { enterDirectory } from "../system/host.ts";
import { inParallel } from "../system/parallel.ts";
import { Progress } from "../system/terminal/progress.ts";
import type { MessageSet } from "./sequences/message-set.ts";

/** Gives the function for the quickest path to each message of a directory. It is only for opening. */
type PathMaker = (directory: string) => (number: number) => string;

/** `Setup` and `Result` are plain data. A task is also listed in src/cli/worker.ts. */
export interface Task<Setup, Result> {
  name: string;
  /** Gives the work for one batch of message numbers. It must print nothing, not even a warning. */
  prepare(mh: Mh, setup: Setup, pathsIn: PathMaker): (numbers: Float64Array) => Result;
}

export interface Job {
  task: string;
  setup: unknown;
  env: Environment;
  cwd: string;
  /** The directory that the process has entered, which spares the kernel the walk to each file. */
  entered: string | undefined;
}

interface Workload {
  messages: MessageSet;
  /** Where most of them are. */
  directory: string;
  /** Whether the caller prints each result as it comes. */
  prints?: boolean;
}

/** Gives the result of each batch, in order. */
export function* runTask<Setup, Result>(
  mh: Mh,
  task: Task<Setup, Result>,
  setup: Setup,
  { messages, directory, prints = false }: Workload,
): Generator<Result> {
  const progress = new Progress(mh, { total: messages.size, prints });
  const leave = enterDirectory(directory);
  const entered = leave && directory;
  const job: Job = { task: task.name, setup, env: { ...mh.env }, cwd: mh.cwd, entered };
  try {
    // Only one at a time can ask for a passphrase.
    const shared = mh.inClear ? undefined : job;
    yield* inParallel(
      shared,
      messages.toArray(),
      task.prepare(mh, setup, pathMaker(job)),
      progress,
    );
  } finally {
    leave?.();
    progress.clear();
  }
}

export function pathMaker({ entered }: Job): PathMaker {
  return (directory) =>
    directory === entered ? String : (number) => below(directory, String(number));
}

/** The entry point of a worker thread. */
import { type Job, pathMaker, type Task } from "../store/tasks.ts";
import { processHost } from "../system/host.ts";
import { library } from "../system/libraries.ts";
import { type Assignment, serve } from "../system/parallel.ts";
import { openMh } from "./run.ts";

const TASKS: Record<string, () => Promise<Task<never, unknown>>> = {
  scan: async () => (await import("../listing/task.ts")).listingTask,
  search: async () => (await import("../search/task.ts")).searchTask,
  "sort-keys": async () => (await import("../sorting/keys.ts")).sortKeyTask,
};

async function work(assignment: Assignment<Job>): Promise<void> {
  const { task: name, setup, env, cwd } = assignment.job;
  const task = await TASKS[name]?.();
  // The main thread has already given any warning about the profile.
  const mh = openMh({ ...processHost(), env, cwd }, name, { isSilent: true });
  if (task) serve(assignment, task.prepare(mh, setup as never, pathMaker(assignment.job)));
}

void work(library.workerThreads().workerData as Assignment<Job>);

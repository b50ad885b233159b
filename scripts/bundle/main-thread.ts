/** Stands in for `worker_threads` in the bundled packages. Our workers write no files. */
export const threadId = 0;

// Loaded with --require. The main thread never waits for a worker and redoes what one fails to do, so
// no output can tell that workers work. This holds the main thread back until its one worker has
// ended, and writes in $HOME/workers how that went.
const { appendFileSync } = require("node:fs");
const os = require("node:os");
const threads = require("node:worker_threads");

if (threads.isMainThread) {
  os.availableParallelism = () => 2;
  threads.Worker = class extends threads.Worker {
    constructor(...args) {
      const ended = new Int32Array(new SharedArrayBuffer(4));
      threads.setEnvironmentData("ended", ended);
      super(...args);
      Atomics.wait(ended, 0, 0, 60_000);
    }
  };
} else {
  const { port } = threads.workerData;
  const post = port.postMessage.bind(port);
  let batches = 0;
  let failure;
  port.postMessage = (message) => {
    post(message);
    batches++;
  };
  process.on("uncaughtExceptionMonitor", (error) => (failure = error));
  process.on("exit", () => {
    appendFileSync(`${process.env.HOME}/workers`, `${failure ?? `${batches} batches`}\n`);
    const ended = threads.getEnvironmentData("ended");
    Atomics.store(ended, 0, 1);
    Atomics.notify(ended, 0);
  });
}

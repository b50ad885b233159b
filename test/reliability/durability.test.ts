// Data is on the disk before its source is given up, and what we make is private.
import fs, { mkdtempSync, rmSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { openLocked } from "../../src/system/lock.ts";
import { type Home, SCRATCH } from "../support/home.ts";
import { PASSWORD, startPopServer, USER } from "../support/pop-server.ts";
import { type Call, withFault } from "./faults.ts";
import { message, startingHome } from "./operations.ts";

const OTHER_DISK = process.env.MMH_OTHER_DISK ?? "/dev/shm";

/** The calls that a command makes, each as `name path`. */
async function callsOf(home: Home, command: string) {
  let calls: Call[];
  const { status } = await home.run(
    command,
    async (run) => ({ calls } = await withFault(Infinity, "crash", run)).result,
  );
  expect(status).toBe(0);
  return calls.map(
    ({ name, path }) =>
      `${name.replace("fdatasync", "fsync")} ${path.replace(`${home.path}/`, "")}`,
  );
}

/** The last call that matches each pattern comes before the first that matches the next. */
function expectOrder(calls: string[], ...patterns: RegExp[]) {
  const places = patterns.map((pattern) =>
    calls.flatMap((call, place) => (pattern.test(call) ? place : [])),
  );
  expect(patterns.filter((_, index) => places[index].length === 0)).toEqual([]);
  expect(places.flat()).toEqual(places.flat().sort((a, b) => a - b));
}

test("a plan is on the disk before its first step, and its steps before it is dropped", async () => {
  expectOrder(
    await callsOf(startingHome(), "folder -pack"),
    /^fsync .*pending$/,
    /^link Mail\/inbox/,
    /^fsync Mail\/inbox$/,
    /^fsync .*mh_sequences$/,
    /^rename .*pending$/,
  );
});

test("inc syncs the messages, then their names, and only then empties the spool", async () => {
  expectOrder(
    await callsOf(startingHome(), "inc"),
    /^fsync Mail\/inbox\/.mmh-/,
    /^link Mail\/inbox/,
    /^fsync Mail\/inbox$/,
    /^ftruncate spool$/,
  );
});

test("inc syncs the messages, then their names, before it has a POP server delete any", async () => {
  // The server runs in this process, so it can leave a mark among the calls.
  const intercept = (line: string) => void fs.statSync(line, { throwIfNoEntry: false });
  const server = await startPopServer([message("one"), message("two")], { intercept });
  const home = startingHome();
  home.write(".mh_profile", "Path: Mail\ncredentials: file:netrc\n");
  home.write("Mail/netrc", `default login ${USER} password "${PASSWORD}"\n`);
  const command = `inc -host 127.0.0.1 -port ${server.port}`;
  expectOrder(
    await callsOf(home, command).finally(server.stop),
    /^fsync Mail\/inbox\/.mmh-/,
    /^link Mail\/inbox/,
    /^fsync Mail\/inbox$/,
    /^stat DELE/,
  );
});

test("a refile to another disk syncs the copy before the original goes", async () => {
  const other = statSync(OTHER_DISK, { throwIfNoEntry: false });
  if (!other || other.dev === statSync(SCRATCH).dev) {
    throw new Error("set MMH_OTHER_DISK to a directory on another file system than TMPDIR");
  }
  const home = startingHome();
  const far = mkdtempSync(join(OTHER_DISK, "mmh-test-"));
  try {
    symlinkSync(far, join(home.path, "Mail/far"));
    const original = home.read("Mail/inbox/2");
    const calls = await callsOf(home, "refile -unlink 2 +far");
    expectOrder(
      calls,
      /^fsync Mail\/far\/.mmh-/,
      /^link Mail\/far/,
      /^fsync Mail\/far$/,
      /^unlink Mail\/inbox\/.mmh-/,
    );
    expect(home.read("Mail/far/1")).toBe(original);
    await home.output("mmh undo");
    expect(home.read("Mail/inbox/2")).toBe(original);
  } finally {
    rmSync(far, { recursive: true });
  }
});

test("new messages, folders and the journal are private whatever the umask", async () => {
  const home = startingHome();
  await home.output("umask 0; inc +fresh > /dev/null; rmm 1");
  const open = "find Mail/fresh Mail/.mmh-journal -perm /077 ! -name .mh_sequences";
  expect(await home.output(open)).toBe("");
});

test("a link planted under the journal's name is not followed", async () => {
  const home = startingHome();
  await home.output("mkdir Mail/.mmh-journal && ln -s ../../victim Mail/.mmh-journal/pending");
  await home.run("rmm 2");
  expect(Object.keys(home.snapshot())).not.toContain("victim");
});

test("the wait for a lock is bounded, and says what it is for: it names the file", () => {
  const path = join(startingHome().path, "Mail/context");
  let seconds = 0;
  const stderr = { isTerminal: true, line: jest.fn() };
  const host = { now: () => new Date(1000 * (seconds += 10)), stderr } as never;
  const lock = () => openLocked(host, path, { method: "fcntl", intent: "write" });
  const held = lock();
  expect(lock).toThrow(`unable to lock ${path}: another program has held it for 60 seconds`);
  expect(stderr.line.mock.calls).toEqual([[`waiting for another program to release ${path}`]]);
  held.release();
});

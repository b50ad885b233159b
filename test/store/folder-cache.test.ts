import fs, { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BUNDLE, Home, SOURCE } from "../support/home.ts";

const WHOLE = "inbox+ has 2000 messages  (1-2000).\n";

/** A folder large enough to be cached, and old enough. */
async function settledHome(program = BUNDLE) {
  const home = new Home(program, { ".mh_profile": "Path: Mail\n" });
  await home.output("mkdir -p Mail/inbox && cd Mail/inbox && seq 2000 | xargs touch");
  await sleep(100);
  return home;
}

function cacheFile(home: Home) {
  const directory = join(home.path, ".cache/mmh");
  return join(
    directory,
    readdirSync(directory).find((name) => name.startsWith("folder")) ?? "none",
  );
}

test("a listing is stored privately, and is used", async () => {
  const home = await settledHome();
  expect(await home.output("folder")).toBe(WHOLE);
  const before = statSync(cacheFile(home));
  expect(before.mode & 0o077).toBe(0);
  expect(await home.output("folder")).toBe(WHOLE);
  expect(statSync(cacheFile(home)).ino).toBe(before.ino);
});

test("a change by another program is seen, even if it puts the mtime back", async () => {
  const home = await settledHome();
  await home.output("folder");
  await home.output(
    "touch -r Mail/inbox then; mv Mail/inbox/2000 Mail/inbox/4000; touch -r then Mail/inbox",
  );
  expect(await home.output("folder")).toBe("inbox+ has 2000 messages  (1-4000).\n");
});

test("changes within one tick of the clock are each seen", async () => {
  const home = await settledHome(SOURCE);
  for (let high = 2001; high < 2100; high++) {
    renameSync(join(home.path, `Mail/inbox/${high - 1}`), join(home.path, `Mail/inbox/${high}`));
    expect(await home.output("mhpath last")).toBe(`$HOME/Mail/inbox/${high}\n`);
  }
});

test("a change is seen where the clock is too coarse to show it", async () => {
  const home = await settledHome(SOURCE);
  const inbox = join(home.path, "Mail/inbox");
  const { statSync: realStat } = fs;
  const second = Math.floor(Date.now() / 1000) * 1000;
  const spy = jest.spyOn(fs, "statSync").mockImplementation((path, options) => {
    const stats = realStat(path, options);
    return path === inbox ? Object.assign(stats, { mtimeMs: second, ctimeMs: second }) : stats;
  });
  try {
    await home.output("mhpath last");
    renameSync(join(inbox, "2000"), join(inbox, "4000"));
    expect(await home.output("mhpath last")).toBe("$HOME/Mail/inbox/4000\n");
  } finally {
    spy.mockRestore();
  }
});

test.each([
  ["cut short", (text) => text.slice(0, -9)],
  ["altered", (text) => text.replace("1-2000", "1-1000")],
  ["empty", () => ""],
])("a cache that is %s is not believed", async (_, damage) => {
  const home = await settledHome();
  await home.output("folder");
  writeFileSync(cacheFile(home), damage(readFileSync(cacheFile(home), "utf8")));
  expect(await home.output("folder")).toBe(WHOLE);
});

test("a cache that cannot be written does no harm", async () => {
  const home = await settledHome();
  home.write(".cache", "a file in the way");
  expect(await home.output("folder")).toBe(WHOLE);
});

test("many processes may write it at once", async () => {
  const home = await settledHome();
  expect(await home.output("for n in 1 2 3 4 5 6; do folder & done; wait; folder")).toBe(
    WHOLE.repeat(7),
  );
  expect(readdirSync(join(home.path, ".cache/mmh")).join(" ")).toMatch(/^code folder-\d+-\d+$/);
});

test("the figures of all folders follow changes to messages, marks and subfolders", async () => {
  const home = await settledHome();
  const counts = async (change: string) => {
    await home.output(change);
    const fresh = await home.output("flists -recurse -sequence u");
    await sleep(100);
    expect(
      await home.output("flists -recurse -sequence u > /dev/null; flists -recurse -sequence u"),
    ).toBe(fresh);
    return fresh.match(/\d+/g).join(" ");
  };
  expect(await counts("echo 'u: 1-5' > Mail/inbox/.mh_sequences")).toBe("5 2000");
  expect(readdirSync(join(home.path, ".cache/mmh")).join()).toContain("survey");
  expect(await counts("echo 'u: 1-9' > Mail/inbox/.mh_sequences")).toBe("9 2000");
  expect(await counts("mkdir Mail/inbox/sub; mv Mail/inbox/1 Mail/inbox/sub")).toBe("8 1999 0 1");
  expect(await counts("echo atr-u-$HOME/Mail/inbox: 70 >> Mail/context")).toBe("9 1999 0 1");
});

import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { BUNDLE, Home, SOURCE } from "../support/home.ts";

const WHOLE = "inbox+ has 300 messages  (1-300).\n";

/** A folder large enough to be cached, and old enough. */
async function settledHome(program = BUNDLE) {
  const home = new Home(program, { ".mh_profile": "Path: Mail\n" });
  for (let number = 1; number <= 300; number++) home.write(`Mail/inbox/${number}`, "");
  await sleep(100);
  return home;
}

function cacheFile(home: Home) {
  const directory = join(home.path, ".cache/mmh");
  return join(directory, readdirSync(directory)[0]);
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
    "touch -r Mail/inbox then; mv Mail/inbox/300 Mail/inbox/400; touch -r then Mail/inbox",
  );
  expect(await home.output("folder")).toBe("inbox+ has 300 messages  (1-400).\n");
});

test("changes within one tick of the clock are each seen", async () => {
  const home = await settledHome(SOURCE);
  for (let high = 301; high < 500; high++) {
    renameSync(join(home.path, `Mail/inbox/${high - 1}`), join(home.path, `Mail/inbox/${high}`));
    expect(await home.output("mhpath last")).toBe(`$HOME/Mail/inbox/${high}\n`);
  }
});

test.each([
  ["cut short", (text) => text.slice(0, -9)],
  ["altered", (text) => text.replace("1-300", "1-200")],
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
  expect(readdirSync(join(home.path, ".cache/mmh"))).toHaveLength(1);
});

import { readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUNDLE, Home } from "../support/home.ts";

const LISTING = "inbox+ has 1 message   (1-1).\n";

async function warmHome() {
  const home = new Home(BUNDLE, { ".mh_profile": "Path: Mail\n", "Mail/inbox/1": "Subject: x\n" });
  await home.output("folder +inbox; folder");
  return { home, cache: join(home.path, ".cache/mmh/code") };
}

test("compiled code is kept privately, and written again only for new chunks", async () => {
  const { home, cache } = await warmHome();
  const before = statSync(cache);
  expect(before.mode & 0o077).toBe(0);
  expect(await home.output("folder")).toBe(LISTING);
  expect(statSync(cache).ctimeMs).toBe(before.ctimeMs);
  await home.output("scan");
  expect(statSync(cache).size).toBeGreaterThan(before.size);
});

/** Makes the cached code tell that it ran. With `isSealed`, as if we had written it so. */
function alter(cache: string, isSealed: boolean, change = (text: string) => text) {
  const { mtime } = statSync(cache);
  const text = readFileSync(cache, "latin1").replaceAll("has ", "HAS ");
  writeFileSync(cache, change(text), "latin1");
  if (isSealed) utimesSync(cache, mtime, mtime);
}

test("it is what runs", async () => {
  const { home, cache } = await warmHome();
  alter(cache, true);
  expect(await home.output("folder")).toContain("HAS");
});

test.each([
  ["written to since", false, undefined],
  ["from another build", true, (text) => text.replace(/"key":"1 ./, '"key":"1 ?')],
  ["in a later format", true, (text) => text.replace('"key":"1', '"key":"2')],
  ["cut short", true, (text) => text.slice(0, 2000)],
  ["empty", true, () => ""],
])("a file that is %s is not used", async (_, isSealed, change) => {
  const { home, cache } = await warmHome();
  alter(cache, isSealed, change);
  expect(await home.output("folder; folder")).toBe(LISTING.repeat(2));
});

test("nor is one that others may write", async () => {
  const { home, cache } = await warmHome();
  alter(cache, true);
  expect(await home.output("chmod g+w .cache/mmh/code; folder")).toBe(LISTING);
});

test("a damaged copy of the lock addon is replaced", async () => {
  const { home } = await warmHome();
  const sum = await home.output("cksum .cache/mmh/locks*");
  await home.output("truncate -s 5000 .cache/mmh/locks*");
  expect(await home.output("folder; cksum .cache/mmh/locks*")).toBe(LISTING + sum);
});

test("the commands of mmh itself, and those that fail, leave the home alone", async () => {
  const home = new Home(BUNDLE);
  await home.run("mmh demo; mmh help rmm; scan -nonsense");
  expect(home.snapshot()).toEqual({});
});

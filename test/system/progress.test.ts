import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { Output } from "../../src/system/output.ts";
import { withProgress } from "../../src/system/terminal/progress.ts";
import { Home } from "../support/home.ts";

const WIPE = "\r\x1b[K";
let clock = 0;

/** What reaches the screen during four steps of `pace` milliseconds each. */
function screenAfter(pace: number, { isTerminal = true, prints = false, warnsAt = 0 } = {}) {
  const home = new Home();
  const fd = openSync(join(home.path, "screen"), "w");
  const stream = Object.defineProperty(new Output(fd), "isTerminal", { value: isTerminal });
  const host = { name: "anno", stdout: stream, stderr: stream, now: () => new Date(clock) };
  clock += 60_000;
  for (const step of withProgress(host as never, [1, 2, 3, 4], { prints })) {
    clock += pace;
    if (step === warnsAt) stream.line("warning");
  }
  stream.flush();
  closeSync(fd);
  return home.read("screen");
}

test("progress appears after a second, and is wiped at the end", () => {
  expect(screenAfter(400)).toBe(`anno: 75%${WIPE}anno: 100%${WIPE}`);
});

test("other output wipes it first", () => {
  expect(screenAfter(400, { warnsAt: 4 })).toBe(`anno: 75%${WIPE}warning\nanno: 100%${WIPE}`);
});

test.each([
  ["quick work", 200, {}],
  ["no terminal", 400, { isTerminal: false }],
  ["work that prints to the terminal", 400, { prints: true }],
])("there is none for %s", (_, pace, options) => {
  expect(screenAfter(pace, options)).toBe("");
});

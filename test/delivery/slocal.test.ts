import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Home, SOURCE } from "../support/home.ts";

const MESSAGE = `Subject: slow\n\n${"x".repeat(584)}\n`;

afterEach(() => jest.restoreAllMocks());

test("a command that outlasts its time is killed with its children, and the mail is kept", async () => {
  const home = new Home(SOURCE, {
    message: MESSAGE,
    ".maildelivery": '* - pipe A "(exec > pipe; touch started; sleep 90) & wait"\n',
  });
  await home.output("mkfifo pipe");
  // The child holds the pipe open, so reading ends only once the child is dead.
  const reader = readFile(join(home.path, "pipe"));

  const delays: number[] = [];
  const { setTimeout: realTimeout } = globalThis;
  jest.spyOn(globalThis, "setTimeout").mockImplementation((expire, delay) => {
    if (delay < 300_000) return realTimeout(expire, delay);
    delays.push(delay);
    return setInterval(() => existsSync(join(home.path, "started")) && expire(), 20);
  });

  expect(await home.output("slocal -verbose -mailbox drop < message")).toMatch(
    /failed: killed by SIGKILL\n\(delivering to standard mail spool\)\n/,
  );
  expect(delays).toEqual([(300 + MESSAGE.length / 60) * 1000]);
  expect(home.read("drop")).toContain(MESSAGE);
  await reader;
});

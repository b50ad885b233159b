import { linkSync } from "node:fs";
import { join } from "node:path";
import { BUNDLE, Home } from "../support/home.ts";

/** Enough for the bundle to start workers. A few messages are odd. */
const COUNT = 25_000;
const ODD = [1000, 5000, 9000, 13_000, 17_000, 21_000, 25_000];

function largeHome() {
  const home = new Home(BUNDLE, {
    ".mh_profile": "Path: Mail\n",
    usual: "Date: 1 Jan 2000 10:00 +0000\nSubject: usual\n\n",
    odd: "Date: junk\nSubject: odd\n\n",
    "Mail/a/": "",
    "Mail/b/": "",
  });
  for (const folder of ["a", "b"]) {
    for (let number = 1; number <= COUNT; number++) {
      const original = join(home.path, ODD.includes(number) ? "odd" : "usual");
      linkSync(original, join(home.path, `Mail/${folder}/${number}`));
    }
  }
  return home;
}

/** Runs a command, and checks that a worker did every batch. */
async function inWorkers(home: Home, command: string, batches = 101) {
  const watcher = join(__dirname, "../support/watch-workers.js");
  const result = await home.run(`: > workers; NODE_OPTIONS='--require "${watcher}"' ${command}`);
  expect(home.read("workers")).toBe(`${batches} batches\n`);
  return result;
}

test("shared among threads, pick and sortm give their results and warnings in order", async () => {
  const home = largeHome();
  const places = ["a", "b"].flatMap((folder) => ODD.map((number) => ({ folder, number })));
  const warning = ({ folder, number }: (typeof places)[0]) =>
    `pick: +${folder}: unable to parse date field in message ${number}, matching...\n`;
  expect(await inWorkers(home, "pick -all -reverse -after today", 201)).toEqual({
    stdout: places.reduce((rest, { folder, number }) => `+${folder} ${number}\n${rest}`, ""),
    stderr: places.map(warning).reverse().join(""),
    status: 0,
  });

  const { stderr } = await inWorkers(home, "sortm +a");
  expect(stderr.match(/\d+/g).map(Number)).toEqual(ODD);
  expect(await home.output("pick +a -subject odd")).toBe(
    ODD.map((_, index) => `${COUNT - ODD.length + index + 1}\n`).join(""),
  );
});

test("scan's lines come from a worker whole and in order", async () => {
  const { stdout } = await inWorkers(largeHome(), "scan +a -format '%(msg) %{subject}'");
  const line = (number: number) => `${number} ${ODD.includes(number) ? "odd" : "usual"}\n`;
  expect(stdout).toBe(Array.from({ length: COUNT }, (_, index) => line(index + 1)).join(""));
});

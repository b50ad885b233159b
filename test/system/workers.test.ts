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

test("shared among threads, pick and sortm give their results and warnings in order", async () => {
  const home = largeHome();
  const places = ["a", "b"].flatMap((folder) => ODD.map((number) => ({ folder, number })));
  const warning = ({ folder, number }: (typeof places)[0]) =>
    `pick: +${folder}: unable to parse date field in message ${number}, matching...\n`;
  expect(await home.run("pick -all -reverse -after today")).toEqual({
    stdout: places.reduce((rest, { folder, number }) => `+${folder} ${number}\n${rest}`, ""),
    stderr: places.map(warning).reverse().join(""),
    status: 0,
  });

  const { stderr } = await home.run("sortm +a");
  expect(stderr.match(/\d+/g).map(Number)).toEqual(ODD);
  expect(await home.output("pick +a -subject odd")).toBe(
    ODD.map((_, index) => `${COUNT - ODD.length + index + 1}\n`).join(""),
  );
});

test("scan gives the same lines from many threads as from one", async () => {
  const home = largeHome();
  expect(await home.output("scan +a")).toBe(await home.output("scan +a -reverse | tac"));
});

import { execFileSync } from "node:child_process";
import { offsetBy, parseRule } from "../../src/system/time-zone.ts";
import { BUNDLE, Home } from "../support/home.ts";

const HOUR = 3600;
const START = Date.UTC(2024, 0) / 1000;

test.each([
  "IST-5:30",
  "<+0330>-3:30",
  "CET-1CEST,M3.5.0,M10.5.0/3",
  "EST5EDT,M3.2.0,M11.1.0",
  "AEST-10AEDT,M10.1.0,M4.1.0/3",
  "AAA3BBB1:30,J60/-1,300/25",
])("%s gives the C library's offset at each hour of a leap year", (TZ) => {
  const clocks = Array.from({ length: 366 * 24 }, (_, hour) => START + hour * HOUR);
  const input = clocks.map((clock) => `@${clock}`).join("\n");
  const lines = execFileSync("date", ["-f-", "+%:z"], { input, env: { ...process.env, TZ } });
  const expected = Array.from(
    String(lines).matchAll(/(.)(\d+):(\d+)/g),
    ([, sign, hours, minutes]) => Number(sign + (hours * HOUR + minutes * 60)),
  );
  const rule = parseRule(TZ);
  expect(clocks.map((clock) => offsetBy(rule, clock))).toEqual(expected);
});

test.each(["", "UTC", "Europe/Oslo", "Etc/GMT+5", "PST8PDT"])("%j is left to Node", (TZ) => {
  expect(parseRule(TZ)).toBeUndefined();
});

test("commands go by the rule", async () => {
  const command = "TZ=IST-5:30 dp -format '%(date2local{text})%(tws{text})' '1 Jul 2024 12:00 GMT'";
  expect(await new Home(BUNDLE).output(command)).toBe("Mon, 01 Jul 2024 17:30:00 +0530\n");
});

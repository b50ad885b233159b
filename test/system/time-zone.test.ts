import { execFileSync } from "node:child_process";
import { findZone } from "../../src/system/time-zone.ts";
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
  ":CET-1CEST,M3.5.0,M10.5.0/3",
  "",
  ":/etc/localtime",
  ":/usr/share/zoneinfo/Europe/Dublin",
  "/usr/share/zoneinfo/Australia/Lord_Howe",
  ":America/Sao_Paulo",
  "Etc/GMT+5",
  "PST8PDT",
])("%j gives the C library's offset at each hour of a leap year, and over 80 years", (TZ) => {
  const clocks = [
    ...Array.from({ length: 366 * 24 }, (_, hour) => START + hour * HOUR),
    ...Array.from({ length: 1000 }, (_, month) => (12 + month) * 30 * 24 * HOUR),
  ];
  const input = clocks.map((clock) => `@${clock}`).join("\n");
  const lines = execFileSync("date", ["-f-", "+%:z"], { input, env: { ...process.env, TZ } });
  const expected = Array.from(
    String(lines).matchAll(/(.)(\d+):(\d+)/g),
    ([, sign, hours, minutes]) => Number(sign + (hours * HOUR + minutes * 60)),
  );
  expect(clocks.map(findZone({ TZ }))).toEqual(expected);
});

test.each(["No/Such_Zone", "/etc/passwd", "/dev/zero", "Europe"])("%j is left to Node", (TZ) => {
  expect(findZone({ TZ })).toBeUndefined();
});

test.each(["CET-1CEST,M3.5.0,M10.5.0/3", "AEST-10AEDT,M10.1.0,M4.1.0/3", ":$HOME/zone"])(
  "with TZ=%s, packf's separator has the time that date has",
  async (TZ) => {
    const home = new Home(BUNDLE, { ".mh_profile": "Path: Mail\n", "Mail/inbox/1": "A: b\n" });
    const now = "date '+From nobody@nowhere%t%a %b %e %H:%M'";
    const [before, separator, after] = (
      await home.output(`cp /usr/share/zoneinfo/Asia/Kathmandu zone; export TZ=${TZ}
        ${now}; packf -file - > box; head -1 box; ${now}`)
    ).split("\n");
    expect([before, after]).toContain(separator.replace(/:\d\d \d+$/, ""));
  },
);

test("commands go by the rule", async () => {
  const command = "TZ=IST-5:30 dp -format '%(date2local{text})%(tws{text})' '1 Jul 2024 12:00 GMT'";
  expect(await new Home(BUNDLE).output(command)).toBe("Mon, 01 Jul 2024 17:30:00 +0530\n");
});

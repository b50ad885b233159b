import { parseDateLimit } from "../../src/search/dates.ts";

/** A Wednesday. */
const NOW = new Date(2024, 6, 10, 15, 30, 45);

test.each<[string, Date | undefined]>([
  ["today", new Date(2024, 6, 10, 15, 30, 45)],
  ["Yesterday", new Date(2024, 6, 9, 15, 30, 45)],
  ["tomorrow", new Date(2024, 6, 11, 15, 30, 45)],
  ["wednesday", new Date(2024, 6, 10, 15, 30, 45)],
  ["thursday", new Date(2024, 6, 4, 15, 30, 45)],
  ["-11", new Date(2024, 5, 29, 15, 30, 45)],
  ["09:15", new Date(2024, 6, 10, 9, 15)],
  ["5 Jul 2024", new Date(2024, 6, 5, 15, 30, 45)],
  ["Jul 5 2024", new Date(2024, 6, 5)],
  ["5 Jul", new Date(2024, 6, 5)],
  ["2024-07-05", new Date(2024, 6, 5)],
  ["31 Mar 83 0123 PST", new Date(Date.UTC(1983, 2, 31, 9, 23))],
  ["2025", new Date(2025, 0, 1)],
  ["2025-03", new Date(2025, 2, 1)],
  ["2025-13", undefined],
  ["3 weeks ago", new Date(2024, 5, 19, 15, 30, 45)],
  ["an hour ago", new Date(2024, 6, 10, 14, 30, 45)],
  ["8 Months ago", new Date(2023, 10, 10, 15, 30, 45)],
  ["1 year ago", new Date(2023, 6, 10, 15, 30, 45)],
  ["99999999999 years ago", undefined],
  ["3 fortnights ago", undefined],
  ["-99999999999", undefined],
  ["3", undefined],
  ["", undefined],
])("%j is %p", (text, expected) => {
  const clock = expected && expected.getTime() / 1000;
  expect(parseDateLimit(text, NOW)?.clock).toBe(clock);
});

test("a month before the 31st of March is the last of February", () => {
  const limit = parseDateLimit("1 month ago", new Date(2024, 2, 31, 9));
  expect(limit?.clock).toBe(new Date(2024, 1, 29, 9).getTime() / 1000);
});

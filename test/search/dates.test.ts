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
  ["-99999999999", undefined],
  ["3", undefined],
  ["", undefined],
])("%j is %p", (text, expected) => {
  const clock = expected && expected.getTime() / 1000;
  expect(parseDateLimit(text, NOW)?.clock).toBe(clock);
});

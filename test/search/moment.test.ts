import { parseMoment } from "../../src/search/moment.ts";

/** A Wednesday. */
const NOW = new Date(2024, 6, 10, 15, 30, 45);

test.each<[string, "after" | "before", Date | undefined]>([
  ["today", "before", new Date(2024, 6, 10)],
  ["Yesterday", "after", new Date(2024, 6, 9, 23, 59, 59)],
  ["tomorrow", "before", new Date(2024, 6, 11)],
  ["wednesday", "before", new Date(2024, 6, 10)],
  ["thursday", "before", new Date(2024, 6, 4)],
  ["-11", "after", new Date(2024, 5, 29, 23, 59, 59)],
  ["09:15", "after", new Date(2024, 6, 10, 9, 15)],
  ["5 Jul 2024", "after", new Date(2024, 6, 5, 15, 30, 45)],
  ["Jul 5 2024", "after", new Date(2024, 6, 5)],
  ["5 Jul", "after", new Date(2024, 6, 5)],
  ["2024-07-05", "after", new Date(2024, 6, 5)],
  ["31 Mar 83 0123 PST", "after", new Date(Date.UTC(1983, 2, 31, 9, 23))],
  ["-99999999999", "after", undefined],
  ["3", "after", undefined],
  ["", "after", undefined],
])("%j for -%s is %p", (text, side, expected) => {
  const clock = expected && expected.getTime() / 1000;
  expect(parseMoment(text, NOW, side === "after")?.clock).toBe(clock);
});

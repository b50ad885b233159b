import fc from "fast-check";
import { parseDate } from "../../src/message/date-parser.ts";
import { dateAt, formatDate } from "../../src/message/date.ts";

const NOW = new Date("2024-12-01T00:00:00Z");

test.each([
  ["Mon, 1 Jul 2024 10:00:00 +0200 (CEST)", "2024-07-01T08:00:00"],
  ["1 JUL 2024 10:00 -0430", "2024-07-01T14:30:00"],
  ["1 Jul 2024 10:00 PDT", "2024-07-01T17:00:00"],
  ["Mon, 03 Jun 2024 10:00:00 CEST", "2024-06-03T08:00:00"],
  ["1 Jul 2024 10:00 MET DST", "2024-07-01T08:00:00"],
  ["1 Jul 2024 10:00 (ACST)", "2024-07-01T00:30:00"],
  ["Mon Jul  1 10:00:00 JST 2024", "2024-07-01T01:00:00"],
  ["1 Jul 2024 10:00 IST", "2024-07-01T10:00:00"],
  ["1 Jul 2024 10:00", "2024-07-01T10:00:00"],
  ["1 Jul 2024 10:00 GMT+02:00", "2024-07-01T08:00:00"],
  ["1 Jul 70 10:00 GMT", "1970-07-01T10:00:00"],
  ["1 Jul 02 10:00 GMT", "2002-07-01T10:00:00"],
  ["1 Jul 102 10:00 GMT", "2002-07-01T10:00:00"],
  ["1 Jul 1969 10:00 GMT", "1969-07-01T10:00:00"],
  ["1 Jul 2040 10:00 GMT", "2040-07-01T10:00:00"],
  ["Mon Jul  1 10:00:00 2024", "2024-07-01T10:00:00"],
  ["Mon Jul  1 10:00:00 +0200 2024", "2024-07-01T08:00:00"],
  ["Monday, July 1, 2024 12:05 AM", "2024-07-01T00:05:00"],
  ["1-Jul-2024 10:00:00-EST", "2024-07-01T15:00:00"],
  ["31 Mar 83 0123 PST", "1983-03-31T09:23:00"],
  ["2024-07-01T10:00:00.5-01:00", "2024-07-01T11:00:00"],
  ["7/1/2024", "2024-07-01T00:00:00"],
  ["1.7.2024", "2024-07-01T00:00:00"],
  ["1 Jul", "2024-07-01T00:00:00"],
])("%j is %s", (text, instant) => {
  expect(parseDate(text, NOW).clock * 1000).toBe(Date.parse(`${instant}Z`));
});

test.each([
  "",
  "soon",
  "item 1",
  "10:00",
  "Monday",
  "32 Jan 2024",
  "1 Jan 2024 25:00",
  "13/1/2024",
])("%j is no date", (text) => {
  expect(parseDate(text, NOW)).toBeUndefined();
});

test("any instant in any zone reads back as it was written, in either letter case", () => {
  const clocks = fc.integer({ min: -2e9, max: 2e11 });
  const property = fc.property(clocks, fc.integer({ min: -840, max: 840 }), (clock, offset) => {
    const text = formatDate(dateAt(clock, offset));
    expect(parseDate(text, NOW)).toMatchObject({ clock, offset });
    expect(parseDate(text.toUpperCase(), NOW)).toEqual(parseDate(text, NOW));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test("any text is a real instant or no date", () => {
  const unit = fc.constantFrom(..."0129 :-+/.,()T", "Jul", "2024", "10:00", "pm", "EDT");
  const property = fc.property(fc.string({ unit, maxLength: 16 }), (text) => {
    expect(Number.isSafeInteger(parseDate(text, NOW)?.clock ?? 0)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

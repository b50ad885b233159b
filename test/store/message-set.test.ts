import fc from "fast-check";
import { MessageSet } from "../../src/store/sequences/message-set.ts";

const numbers = fc.uniqueArray(fc.integer({ min: 1, max: 40 }));
const sorted = (items) => [...new Set<number>(items)].sort((a, b) => a - b);

test.each([
  ["3 1-2  7\t9-8 5-7", "1-3 5-7"],
  ["0 0-2 x 4x -5 6-", "1-2"],
  ["1-99999999999999999999", "1-9007199254740991"],
  ["", ""],
])("%j reads as %j", (text, expected) => {
  expect(MessageSet.parse(text).toString()).toBe(expected);
});

test("it behaves as a sorted set of numbers", () => {
  const property = fc.property(numbers, numbers, fc.integer({ min: 1, max: 9 }), (a, b, count) => {
    const [first, second] = [MessageSet.of(a), MessageSet.of(b)];
    expect([...first.with(second)]).toEqual(sorted([...a, ...b]));
    expect([...first.within(second)]).toEqual(sorted(a.filter((n) => b.includes(n))));
    expect([...first.without(second)]).toEqual(sorted(a.filter((n) => !b.includes(n))));
    expect([...first.take(count)]).toEqual(sorted(a).slice(0, count));
    expect([...first.take(-count)]).toEqual(sorted(a).slice(-count));
    expect(first.has(count)).toBe(a.includes(count));
    expect(MessageSet.parse(first.toString())).toEqual(first);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

import fc from "fast-check";
import { starMatcher } from "../../src/system/patterns.ts";
import { decodeTextFile, fromBytes, toBytes } from "../../src/system/text.ts";

test("any bytes survive being held as text", () => {
  const property = fc.property(fc.uint8Array(), (bytes) => {
    expect([...toBytes(fromBytes(Buffer.from(bytes)))]).toEqual([...bytes]);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([
  ["a byte-order mark", Buffer.from("\ufeffa: é\nb\n")],
  ["CRLF", Buffer.from("a: é\r\nb\r\n")],
  ["CR", Buffer.from("a: é\rb\r")],
  ["UTF-16LE", Buffer.from("\ufeffa: é\r\nb\r\n", "utf16le")],
  ["UTF-16BE with no mark", Buffer.from("a: é\nb\n", "utf16le").swap16()],
])("a file saved with %s reads as the clean one", (_, bytes) => {
  expect(decodeTextFile(bytes)).toBe("a: é\nb\n");
});

test.each([
  ["lists*", "lists/a/.b", true],
  ["*", "", true],
  ["a?[b]{c,d}*", "a?[b]{c,d}x", true],
  ["a?*", "ab", false],
  ["*.org", "exampleXorg", false],
])("in %j only the star is special: %j gives %j", (pattern, text, expected) => {
  expect(starMatcher(pattern)(text)).toBe(expected);
});

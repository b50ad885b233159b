import fc from "fast-check";
import { splitWords } from "../../src/delivery/rules/syntax.ts";

test.each([
  ["  -to a\t-rmm ", ["-to", "a", "-rmm"]],
  [`'a b'"c d"e\\ f ''`, ["a bc de f", ""]],
  [String.raw`\[a\] "\[\"\\" '\\' \\.`, ["\\[a\\]", '\\["\\', "\\\\", "\\."]],
  ["a#b '#c' # it's a comment", ["a#b", "#c"]],
])("the words of the rule %s", (line, words) => {
  expect(splitWords(line)).toEqual(words);
});

test("any word survives the shell's kinds of quoting", () => {
  const word = fc.string({ unit: fc.constantFrom(..."ab '\"\\#é\t") });
  const single = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;
  const double = (text: string) => `"${text.replace(/["\\]/g, "\\$&")}"`;
  const survives = fc.property(fc.array(word), fc.constantFrom(single, double), (words, quote) => {
    expect(splitWords(words.map(quote).join(" "))).toEqual(words);
  });
  fc.assert(survives, { seed: 1 });
});

import fc from "fast-check";
import { compilePattern, someLines } from "../../src/search/pattern/matcher.ts";
import type { Syntax } from "../../src/search/pattern/tokens.ts";
import { MhError } from "../../src/system/errors.ts";

const RUNS = { seed: 1, numRuns: 1000 };

function compile(syntax: Syntax, text: string) {
  return compilePattern({ text, syntax, ignoresCase: syntax === "basic" });
}

test.each<[Syntax, string, string, string]>([
  ["plain", "*a", "*a", "a"],
  ["plain", "^*a", "*a", "b*a"],
  ["plain", "a^b$c", "a^b$c", "abc"],
  ["plain", "a**b", "b", "a"],
  ["plain", "[]a]", "]", "b"],
  ["plain", "[a-]", "-", "b"],
  ["plain", "[\\]", "\\", "]"],
  ["plain", "[^a]", "b", "A"],
  ["plain", "a\\*", "a*", "aa"],
  ["plain", "^.$", "😀", "ab"],
  ["plain", "Éa", "ÉA", "éa"],
  ["basic", "a+", "A+", "aa"],
  ["basic", "\\(^a\\|b$\\)", "cb", "bca"],
  ["basic", "^\\(ab\\)\\{2,\\}$", "abab", "ab"],
  ["basic", "[][:digit:]]", "]", "d"],
  ["basic", "\\(a\\)\\1", "aa", "ab"],
  ["basic", "\\<é", "a é", "aé"],
  ["extended", "^a{,2}$", "aa", "aaa"],
  ["extended", "a{x}", "a{x}", "a"],
  ["extended", "[\\d\\]-]", "]", "d"],
  ["extended", "[\\[]", "[", "]"],
  ["extended", "[a[]", "[", "]"],
  ["extended", "[\\x41-\\x43]\\t", "B\t", "D\t"],
  ["extended", "\\p{Script=Greek}+?", "λ", "l"],
  ["extended", "a(?!b)", "ac", "ab"],
  ["extended", "(?<=A)b", "Ab", "ab"],
  ["extended", "a\\sb", "a b", "a\nb"],
])("in the %s syntax, %s matches %j but not %j", (syntax, pattern, match, other) => {
  const matcher = compile(syntax, pattern);
  expect([matcher.matches(match), matcher.matches(other)]).toEqual([true, false]);
});

test.each<[Syntax, string]>([
  ["plain", "a\\"],
  ["plain", "[]"],
  ["plain", "[^]"],
  ["basic", "\\(a"],
  ["basic", "[[:nothing:]]"],
  ["extended", "a)"],
  ["extended", "*a"],
  ["extended", "a{2,1}"],
  ["extended", "[]"],
  ["extended", "\\1"],
])("in the %s syntax, %s is malformed", (syntax, pattern) => {
  expect(() => compile(syntax, pattern)).toThrow(/malformed|Invalid/);
});

test("a pattern that is too deep or too large is refused", () => {
  expect(() => compile("extended", "(".repeat(5000))).toThrow("limit of 200");
  expect(() => compile("extended", "((a{999}){999}){999}")).toThrow("limit of 50000");
});

test.each<[Syntax, string]>([
  ["plain", "a*a*a*a*a*a*a*a*[bc]"],
  ["plain", "a.*a.*a.*a.*[bc]"],
  ["basic", "\\(a*\\)*[bc]"],
  ["extended", "^(a|aa)+[bc]"],
])("in the %s syntax, %s gets through a line that would stall backtracking", (syntax, pattern) => {
  expect(compile(syntax, pattern).matches("a".repeat(200_000))).toBe(false);
});

test("any pattern compiles or is refused", () => {
  const patterns = fc.string({ unit: fc.constantFrom(..."a1\\[]^$-*+?(){},|:.<=é") });
  const syntaxes = fc.constantFrom<Syntax>("plain", "basic", "extended");
  const property = fc.property(syntaxes, patterns, (syntax, pattern) => {
    try {
      return typeof compile(syntax, pattern).matches(pattern) === "boolean";
    } catch (error) {
      return error instanceof MhError || (error as Error).name === "SyntaxError";
    }
  });
  fc.assert(property, RUNS);
});

test("a text in any pieces matches as RegExp matches its lines", () => {
  const { pattern } = fc.letrec<{ pattern: string }>((tie) => ({
    pattern: fc.oneof(
      fc.constantFrom("a", "b", "ab", " ", ".", "[^a]", "^", "$", "\\b", "\\B"),
      fc.tuple(tie("pattern"), tie("pattern")).map((parts) => parts.join("")),
      fc.tuple(tie("pattern"), tie("pattern")).map((parts) => `(${parts.join("|")})`),
      fc
        .tuple(tie("pattern"), fc.constantFrom("*", "+", "?", "{2}", "{1,3}"))
        .map(([item, repeat]) => `(${item})${repeat}`),
    ),
  }));
  const pieces = fc.array(fc.string({ unit: fc.constantFrom(..."abA \n"), maxLength: 3 }), {
    maxLength: 4,
  });
  const property = fc.property(pattern, pieces, (pattern, pieces) => {
    const lines = pieces.join("").match(/.*\n|.+/g) ?? [];
    const expected = lines.some((line) => new RegExp(pattern, "i").test(line.replace("\n", "")));
    expect(someLines(pieces, compile("extended", pattern).matches)).toBe(expected);
  });
  fc.assert(property, RUNS);
});

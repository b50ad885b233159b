import fc from "fast-check";
import { bareAddress, formatAddress, parseAddresses } from "../../src/message/address.ts";

const summary = (text: string) =>
  parseAddresses(text).map((address) => address.error ?? formatAddress(address));

test.each([
  ["a@b, c", ["a@b", "c"]],
  [",,a@b,, ", ["a@b"]],
  ['"Doe, J" <j@b>', ['"Doe, J" <j@b>']],
  ["J. Doe <j@b>", ['"J. Doe" <j@b>']],
  ["=?utf-8?q?a.b?= <j@b>", ["=?utf-8?q?a.b?= <j@b>"]],
  ["(one (two)) a . b @ c . d (three)", ["a.b@c.d (one (two)) (three)"]],
  ['"a b"@[10.0.0.1]', ['"a b"@[10.0.0.1]']],
  ["<@one,@two:a@b>", ["a <@one,@two:a@b>"]],
  ["a at b", ["a@b"]],
  ["Ada at home <a@b>", ["Ada at home <a@b>"]],
  ["a@b@c", ["a%b@c"]],
  ["jö@bö", ["jö@bö"]],
  ["(nobody)", []],
  ["a b, c@d", ["no mailbox in address, only a phrase (a b,)", "c@d"]],
  ["a@b; c@d", ["extraneous semi-colon"]],
  ["g: h: a@b;", ["nested groups not allowed (h)"]],
  ['"a@b', ['illegal address construct ("a@b)']],
])("%j is %j", (text, expected) => {
  expect(summary(text)).toEqual(expected);
});

test("members know their group, and an empty group has one item", () => {
  const items = parseAddresses("a, two words: b, c;, none:;, d");
  expect(items.map(({ group, mailbox }) => [group, mailbox])).toEqual([
    [undefined, "a"],
    ["two words", "b"],
    ["two words", "c"],
    ["none", ""],
    [undefined, "d"],
  ]);
});

const anyList = fc.string({
  unit: fc.constantFrom(...'<>@,;:.\\[]()"! \n', "a", "é", " at ", "a@b", "N <a@b.c>", '"q"'),
  maxLength: 10,
});

test("whatever is read as an address is read the same once written", () => {
  const property = fc.property(anyList, (text) => {
    for (const address of parseAddresses(text).filter(({ mailbox }) => mailbox !== "")) {
      expect(parseAddresses(formatAddress(address)).map(bareAddress)).toEqual([
        bareAddress(address),
      ]);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});

test("the short cut for plain addresses agrees with the grammar", () => {
  // A leading comma changes nothing, but rules the short cut out.
  const property = fc.property(anyList, (text) => {
    expect(parseAddresses(text)).toEqual(parseAddresses(`,${text}`));
  });
  fc.assert(property, { seed: 2, numRuns: 5000 });
});

test.each(["(", "a ", "a.", "<", "g:;", "a@", "() "])("100,000 of %j end in a list", (piece) => {
  expect(parseAddresses(`${piece.repeat(100_000)},x`).length).toBeGreaterThan(0);
});

test("a list that would fill the memory is refused", () => {
  expect(() => parseAddresses(",".repeat(600_000))).toThrow("more words than the limit");
});

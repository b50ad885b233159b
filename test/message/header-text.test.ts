import fc from "fast-check";
import { bareAddress, parseAddresses } from "../../src/message/address.ts";
import { prefixLines } from "../../src/message/chunks.ts";
import { decodeAddresses, decodeInDraft } from "../../src/message/header-text.ts";

const SEEDED = { seed: 934, numRuns: 300 };

const syntax = fc.string({ unit: fc.constantFrom(...Array.from('a ,;:<>@()[]"\\.\r\n\0é')) });
const encoded = syntax.map((text) => `=?utf-8?B?${Buffer.from(text).toString("base64")}?=`);

test.each([
  ["=?utf-8?Q?J=C3=B6?= <j@x>", "Jö <j@x>"],
  ["=?utf-8?Q?Doe=2C?= =?utf-8?Q?_Jo?= <j@x>, k@x", '"Doe, Jo" <j@x>, k@x'],
  ['"=?utf-8?Q?Jo_=22J=22?=" <j@x>', '"Jo \\"J\\"" <j@x>'],
  ["j@x (=?utf-8?Q?Jo_:=29?=)", "j@x (Jo :\\))"],
])("%s is decoded as %s", (text, expected) => {
  expect(decodeAddresses(text)).toBe(expected);
});

test("whatever a name decodes to, its address stays the only one", () => {
  const mailbox = encoded.chain((word) =>
    fc.constantFrom(`${word} <j@x>`, `"${word}" <j@x>`, `j@x (${word})`, `${word} ${word} <j@x>`),
  );
  const property = fc.property(mailbox, fc.constantFrom("", "Cc: "), (text, draft) => {
    const decoded = decodeInDraft(text, draft);
    expect(decoded).not.toMatch(/[\r\n]/);
    expect(parseAddresses(decoded).map(bareAddress)).toEqual(["j@x"]);
  });
  fc.assert(property, SEEDED);
});

test("dashes are stuffed wherever the pieces of a message happen to end", () => {
  const pieces = fc.array(fc.string({ unit: fc.constantFrom("-", "\n", "a") }));
  const property = fc.property(pieces, (texts) => {
    const chunks = texts.map((text) => Buffer.from(text));
    const stuffed = Buffer.concat([...prefixLines(chunks, "-", "- ")]).toString();
    expect(stuffed).toBe(texts.join("").replace(/^-/gm, "- -"));
  });
  fc.assert(property, SEEDED);
});

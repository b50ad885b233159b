import fc from "fast-check";
import { receivedAddresses, repairedAddresses } from "../../src/message/address-repair.ts";
import { formatAddress, parseAddresses } from "../../src/message/address.ts";

test.each([
  ["Quill, Ada <a@x>", ['"Quill, Ada" <a@x>']],
  ["de Vries, Bo, Dr <b@x> (home), c@x", ['"de Vries, Bo, Dr" (home) <b@x>', "c@x"]],
  ["quill, ada <a@x>; Ng, Bo <b@x>;", ['"quill, ada" <a@x>', '"Ng, Bo" <b@x>']],
  ["root, Ada <a@x>", ["root", "Ada <a@x>"]],
  ["Bo, <a@x>", ["Bo", "a@x"]],
  ["=?utf-8?q?Ng,_Bo?= <b@x>", ['"=?utf-8?q?Ng,_Bo?=" <b@x>']],
  ["[ops] Ada <a@x>", ['"[ops] Ada" <a@x>']],
  ["ada@home <a@x>", ['"ada@home" <a@x>']],
  ["Ops: Ada <a@x>", ['"Ops: Ada" <a@x>']],
  ['Ada "Q\\ :) <a@x>, b@x', ['"Ada Q\\\\ :)" <a@x>', "b@x"]],
  ["Ada (ops <a@x>", ['"Ada (ops" <a@x>']],
  ['a@x; "B; C" <b@x>;c@x;', ["a@x", '"B; C" <b@x>', "c@x"]],
  ["team: Ng, Bo <b@x>, c@x; d@x; e@x", ['team: "Ng, Bo" <b@x>', "team: c@x", "d@x", "e@x"]],
  ["no address, a@x", ["no mailbox in address, only a phrase (no address,)", "a@x"]],
])("%j is %j", (text, expected) => {
  const written = receivedAddresses(text).map(
    (address) =>
      address.error ?? (address.group ? `${address.group}: ` : "") + formatAddress(address),
  );
  expect(written).toEqual(expected);
});

test("no address of a list with commas or semicolons is lost, whatever the names hold", () => {
  const name = fc.string({ unit: fc.constantFrom(..."aB ,.[]\\)é"), maxLength: 6 });
  const list = fc.array(fc.tuple(name, fc.constantFrom(",", ";")), { minLength: 1 });
  const property = fc.property(list, (items) => {
    const text = items.map(([name, end], index) => `N${name} n <u${index}@x>${end}`).join(" ");
    const found = parseAddresses(repairedAddresses(text)).filter(({ host }) => host === "x");
    expect(found.map(({ mailbox }) => mailbox)).toEqual(items.map((_, index) => `u${index}`));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each(["a,", '\\"', "(", "<", "=?a?q?", "g:", "a@b;"])("50,000 of %j are read", (piece) => {
  expect(receivedAddresses(`${piece.repeat(50_000)} B <a@x>`).length).toBeGreaterThan(0);
});

import fc from "fast-check";
import { netrcEntryFor, parseNetrc } from "../../src/account/netrc.ts";
import { DotDecoder } from "../../src/transport/dot-decoder.ts";
import { portNumber } from "../../src/transport/ports.ts";

test("a POP message decodes to what was sent, however it is cut up", () => {
  const line = fc.array(fc.constantFrom(".", "a", "\r", "\xff"), { maxLength: 4 });
  fc.assert(
    fc.property(fc.array(line), fc.integer({ min: 1, max: 9 }), (pieces, size) => {
      const lines = pieces.map((characters) => characters.join(""));
      const stuffed = lines.map((text) => `${text.replace(/^\./, "..")}\r\n`).join("");
      const wire = Buffer.from(`${stuffed}.\r\n+OK`, "latin1");
      const decoder = new DotDecoder();
      let [message, position] = ["", 0];
      while (!decoder.rest && position < wire.length) {
        message += decoder.decode(wire.subarray(position, (position += size))).toString("latin1");
      }
      expect(message).toBe(lines.map((text) => `${text}\n`).join(""));
      expect(`${decoder.rest}${wire.subarray(position)}`).toBe("+OK");
    }),
    { seed: 1939, numRuns: 2000 },
  );
});

const NETRC = String.raw`# machine pop login nobody password no
machine POP login ada password "two \"words\""
macdef init
machine other password no

machine pop
  login bo account x password #a\ b
default login guest password any`;

test.each([
  ["pop", undefined, 'two "words"'],
  ["pop", "bo", "#a b"],
  ["other", "bo", "any"],
])("the netrc password at %s for %s", (host, user, password) => {
  expect(netrcEntryFor(parseNetrc(NETRC), host, user).password).toBe(password);
});

test("ports have numbers or names", () => {
  expect(["995", "pop3", "smtps"].map(portNumber)).toEqual([995, 110, 465]);
  for (const name of ["0", "65536", "no-such"]) {
    expect(() => portNumber(name)).toThrow(`unknown port ${name}`);
  }
});

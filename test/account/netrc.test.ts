import fc from "fast-check";
import { formatNetrcEntry, parseNetrc } from "../../src/account/netrc.ts";

test("any password that is written is read back", () => {
  const text = fc.string({
    unit: fc.constantFrom(..." \t,\"'\\#é$", "machine", "default"),
    minLength: 1,
  });
  const entry = fc.record({ machine: text, login: text, password: text });
  const survives = fc.property(fc.array(entry), (entries) => {
    expect(parseNetrc(entries.map(formatNetrcEntry).join(""))).toEqual(entries);
  });
  fc.assert(survives, { seed: 1 });
});

import fc from "fast-check";
import { Page } from "../../src/format/mhl/page.ts";
import { unflow } from "../../src/message/mime/flowed.ts";
import { displayWidth } from "../../src/system/columns.ts";

const SEEDED = { seed: 1, numRuns: 200 };
const FLOWED = new Map([["format", "flowed"]]);

function textOf(...units: string[]) {
  return fc.string({ unit: fc.constantFrom(...units), maxLength: 200, size: "max" });
}

test("a page loses nothing, and never reaches its width", () => {
  const property = fc.property(
    textOf("a", " ", "é", "語"),
    fc.integer({ min: 6, max: 40 }),
    (text, width) => {
      const page = new Page(false);
      page.begin({ width, length: Infinity, overflowOffset: 0, overflowText: "" });
      page.put(text);
      const lines = page.take().split("\n");
      expect(lines.join("")).toBe(text);
      expect(lines.filter((line) => displayWidth(line) >= width)).toEqual([]);
    },
  );
  fc.assert(property, SEEDED);
});

test("flowed text is the same wherever its pieces are cut", () => {
  const property = fc.property(
    textOf("word", " ", "\n", ">", "-- \n"),
    fc.nat(200),
    (text, cut) => {
      const joined = (chunks: string[]) => [...unflow(chunks, FLOWED, 30)].join("");
      expect(joined([text.slice(0, cut), text.slice(cut)])).toBe(joined([text]));
    },
  );
  fc.assert(property, SEEDED);
});

test("a flowed line of megabytes is refilled a piece at a time, and loses nothing", () => {
  const chunks = [...new Array(64).fill("> word".repeat(8192)), " \n> end\n"];
  const pieces = [...unflow(chunks, FLOWED, 70)];
  expect(Math.max(...pieces.map(({ length }) => length))).toBeLessThan(100_000);
  expect(pieces.join("").replaceAll("\n>", "")).toBe(chunks.join("").replace(" \n>", ""));
});

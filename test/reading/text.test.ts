import fc from "fast-check";
import { displayWidth } from "../../src/format/display.ts";
import { Page } from "../../src/format/mhl/page.ts";
import { unflow } from "../../src/message/mime/flowed.ts";
import { renderHtml } from "../../src/message/mime/html.ts";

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

test.each([
  ["a link that says itself", '<a href="https://a.example/">a.example</a>', "a.example\n"],
  ["a link with nothing to show", 'x<a href="https://a.example/"><img src="i"></a>', "x\n"],
  ["one address twice", '<a href="x:y">a</a> <a href="x:y">b</a>', "a [1] b [1]\n\n[1] x:y\n"],
  ["cells that hold blocks", "<table><tr><td><div>a</div><td><div>b</div></table>", "a\nb\n"],
  ["the padding of a preview", "<p>a</p><p>&zwnj;&nbsp;&#847; &zwnj;</p><p>b</p>", "a\n\nb\n"],
  ["text after the body", "<body><p>a</p></body>footer", "a\n\nfooter\n"],
  ["a head that is not closed", "<head><title>t</title><p>a", "a\n"],
  ["endless nesting", "<b>".repeat(600), "[HTML nested deeper than the limit of 500]\n"],
])("HTML with %s", (_, html, text) => {
  expect(renderHtml(html, 78)).toBe(text);
});

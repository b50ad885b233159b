import fc from "fast-check";
import { readHeader } from "../../src/message/header.ts";
import { isSavedForm } from "../../src/message/saved-forms.ts";
import { bufferSource } from "../../src/message/source.ts";

const headerOf = (text: string) => readHeader(bufferSource(Buffer.from(text, "latin1")));

test.each([
  ["a blank line", "A: 1\nB: 2\n\nbody", ["A", "B"], "body"],
  ["CRLF", "A: 1\r\n 2\r\n\r\nbody", ["A"], "body"],
  ["a draft's dashes", "A: 1\n-----\nbody", ["A"], "body"],
  ["a line with no colon", "A: 1\nbody\nB: 2", ["A"], "body\nB: 2"],
  ["a blank line, past a stray one", "A: 1\nx\n-0500\nTo: 2\ny\n\nbody", ["A", "To"], "body"],
  ["a line that leads to a quoted header", "To: 1\nsee\nTo: 2\n\n", ["To"], "see\nTo: 2\n\n"],
  ["a stray line in a draft", "To: 1\nx\nCc: 2\n----\n\n", ["To"], "x\nCc: 2\n----\n\n"],
  ["a blank line, where lines end in CR", "A: 1\rB: 2\r\rbody\r", ["A", "B"], "body\r"],
  ["a blank line, in an .emlx", "10  \nA: 1\n\nbody", ["A"], "body"],
  ["the end of the file", "A: 1", ["A"], ""],
  ["a blank line, after a byte-order mark", "\xef\xbb\xbfA: 1\n\nbody", ["A"], "body"],
  ["a blank line, with a space before a colon", "A : 1\n\nbody", ["A"], "body"],
  ["once", "\nbody", [], "body"],
])("a header ends at %s", (_, text, names, body) => {
  const header = headerOf(text);
  expect(header.fields.map(({ name }) => name)).toEqual(names);
  expect(names.map((name) => header.find(name))).toEqual(header.fields);
  expect(text.slice(header.bodyStart)).toBe(body);
});

test("fields are found in any letter case, by their whole name", () => {
  const header = headerOf("Tone: x\nTO: a,\r\n\tb\nto:caf\xe9\n\nTo: body");
  expect(header.getAll("To")).toEqual(["a,\tb", "café"]);
  expect(header.get("t")).toBeUndefined();
});

test("a line end at any offset, the edge of a read included, loses nothing", () => {
  for (let length = 4080; length < 4110; length++) {
    const header = headerOf(`A: ${"x".repeat(length)}\r\n y\r\nB: 2\r\n\r\nbody`);
    expect([header.get("A").length, header.get("B")]).toEqual([length + 2, "2"]);
  }
});

test("the fields of any bytes are those bytes, up to the body", () => {
  const piece = fc.constantFrom("\n", "\r", ":", " ", "\t", "-", "a", "To: b\n", "\0", "\xff");
  const property = fc.property(fc.string({ unit: piece, maxLength: 40 }), (text) => {
    fc.pre(!isSavedForm(text));
    const header = headerOf(text);
    const raw = Buffer.concat(header.fields.map((field) => header.raw(field)));
    expect(raw.toString("latin1")).toBe(text.slice(0, header.end));
    expect(text.slice(header.end, header.bodyStart)).toMatch(/^(-[^\n]*|\r)?\n?$|^\r.$/s);
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  ["Subject: a long\none\nTo: b\n\n", "Subject", "a long one"],
  ["From: a@b\nstray\n and more\nTo: b\n\n", "From", "a@b and more"],
  ["To: a,\nb\nDate: c\n\n", "To", "a, b"],
  ["Content-Type: a/b;\nboundary=c\n\n", "Content-Type", "a/b; boundary=c"],
  ["A: \xbb\xe1\nContent-Type: text/plain;\n charset=gbk\n\n", "A", "会"],
  ["A: \xc4\xc1\n\n--b\nContent-Type: text/plain; charset=koi8-r\n\n", "A", "да"],
  [`B: ${"x".repeat(4070)}\nA: \xc4\xc1\n\n--b\nContent-Type: a/b; charset=koi8-r\n`, "A", "да"],
  ["A: caf\xc3\xa9\nContent-Type: text/plain; charset=gbk\n\n", "A", "café"],
  ["A: caf\xe9\nContent-Type: text/plain; charset=utf-8\n\n", "A", "café"],
  ["A: caf\xe9 \nContent-Type: text/plain; charset=utf-16\n\n", "A", "café"],
  ["A: \x1b$BF|\x1b(B\n\n", "A", "日"],
  ["A: =?koi8-r?q?\xc4\xc1?= \xe9\n\n", "A", "=?koi8-r?q?=C4=C1?= é"],
])("case %#: a field is read as its sender meant it", (text, name, value) => {
  expect(headerOf(text).get(name)).toBe(value);
});

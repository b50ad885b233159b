import { isAscii, isUtf8 } from "node:buffer";
import fc from "fast-check";
import { bareAddress, parseAddresses } from "../../src/message/address.ts";
import { decodeWords } from "../../src/message/encoded-words.ts";
import { encodeField } from "../../src/message/field-encoder.ts";
import { readHeader } from "../../src/message/header.ts";
import { encodeTransfer } from "../../src/message/mime/body-encoders.ts";
import { EditablePart } from "../../src/message/mime/editable.ts";
import { formatParameterField } from "../../src/message/mime/parameter-encoder.ts";
import { parseParameterField } from "../../src/message/mime/parameters.ts";
import { parseMessage } from "../../src/message/mime/part.ts";
import { surveyContent } from "../../src/message/mime/survey.ts";
import { decodeTransfer } from "../../src/message/mime/transfer-encodings.ts";
import { bufferSource } from "../../src/message/source.ts";

const RUNS = { seed: 1, numRuns: 150 };

const awkward = fc.constantFrom(..."\n \t\r=.é_?\"\\;%'(", "From ", "\r\n", "x".repeat(37));
const text = fc.string({
  unit: fc.oneof(awkward, fc.string({ unit: "grapheme", minLength: 1, maxLength: 1 })),
  maxLength: 80,
  size: "max",
});
const chunks = fc.array(
  fc.oneof(text, fc.uint8Array({ maxLength: 200 })).map((piece) => Buffer.from(piece)),
);
const joined = (pieces: Iterable<Buffer>) => Buffer.concat([...pieces]);
const hex = (pieces: Iterable<Buffer>) => joined(pieces).toString("hex");
const byteByByte = (bytes: Buffer) => Array.from(bytes, (byte) => Buffer.of(byte));

/** The text of what must be one well-formed field. */
function readBack(field: string, name: string) {
  expect(field).toMatch(/^[\t\n -~]*\n$/);
  const header = readHeader(bufferSource(Buffer.from(field)));
  expect(header.fields).toMatchObject([{ name, end: field.length }]);
  return header.get(name);
}

test.each(["base64", "quoted-printable"])("%s decodes to the same, in short lines", (encoding) => {
  const property = fc.property(chunks, (pieces) => {
    const encoded = joined(encodeTransfer(encoding, pieces));
    expect(hex(decodeTransfer(encoding, [encoded]))).toBe(hex(pieces));
    expect(encoded.toString("latin1")).not.toMatch(/^.{77}|[^\t\n -~]|[ \t]\n|^From /m);
    expect(hex(encodeTransfer(encoding, byteByByte(joined(pieces))))).toBe(hex([encoded]));
  });
  fc.assert(property, { ...RUNS, numRuns: 100 });
});

test("a survey does not depend on where the chunks are cut", () => {
  const property = fc.property(chunks, (pieces) => {
    const whole = joined(pieces);
    const bytes = whole.toString("latin1");
    expect(surveyContent(byteByByte(whole))).toEqual(surveyContent([whole]));
    expect(surveyContent(pieces)).toEqual({
      has8Bit: !isAscii(whole),
      isUtf8: isUtf8(whole),
      hasNul: whole.includes(0),
      hasBareCr: /\r(?!\n)/.test(bytes),
      hasCrlf: bytes.includes("\r\n"),
      hasTrailingSpace: /[ \t\r]\n/.test(bytes),
      hasOpenLastLine: /[^\n]$/.test(bytes),
      longestLine: Math.max(...bytes.split("\n").map((line) => line.length)),
    });
  });
  fc.assert(property, { ...RUNS, numRuns: 100 });
});

describe.each([undefined, "B", "Q"] as const)("with the encoding %s", (encoding) => {
  test("any subject is one field of short lines that decodes to the same", () => {
    const property = fc.property(text, (subject) => {
      const field = encodeField("Subject", `é${subject}`, encoding);
      expect(decodeWords(readBack(field, "Subject"))).toBe(`é${subject}`);
      expect(field).not.toMatch(/^.{77}/m);
    });
    fc.assert(property, RUNS);
  });

  test("any names leave the addresses as they were", () => {
    const property = fc.property(fc.array(text, { minLength: 1, maxLength: 4 }), (endings) => {
      const people = endings.map((ending, index) => [`é${ending}`, `u${index}@example.org`]);
      const list = people.map(([name, box]) => `"${name.replace(/["\\]/g, "\\$&")}" <${box}>`);
      const field = encodeField("To", list.join(", "), encoding);
      const read = parseAddresses(readBack(field, "To"));
      expect(read.map((each) => [decodeWords(each.person), bareAddress(each)])).toEqual(people);
      expect(field).not.toMatch(/^.{77}/m);
    });
    fc.assert(property, RUNS);
  });
});

test("any parameters are one field of short lines that parses to the same", () => {
  const property = fc.property(text, fc.string({ maxLength: 200, size: "max" }), (name, plain) => {
    const parameters = new Map(Object.entries({ name, plain }));
    const written = { value: "text/plain", parameters, comments: [] };
    const field = formatParameterField("Content-Type", written);
    expect(parseParameterField(readBack(field, "Content-Type")).parameters).toEqual(parameters);
    expect(field).not.toMatch(/^.{79}/m);
  });
  fc.assert(property, RUNS);
});

test("a message that is not edited comes out byte for byte", () => {
  const line = fc.constantFrom(
    ...["Content-Type: multipart/mixed; boundary=b", "--b", "--b--", "A: \xe9", " fold", "x", ""],
    "\xef\xbb\xbfA: b",
  );
  const lines = fc.array(fc.tuple(line, fc.constantFrom("\n", "\n", "\r\n", "")), { size: "+1" });
  const property = fc.property(lines, (pairs) => {
    const bytes = Buffer.from(pairs.flat().join(""), "latin1");
    const message = EditablePart.of(parseMessage(bufferSource(bytes)));
    expect(joined(message.chunks()).toString("latin1")).toBe(bytes.toString("latin1"));
  });
  fc.assert(property, { ...RUNS, numRuns: 1000 });
});

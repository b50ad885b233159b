import fc from "fast-check";
import { parseParameterField } from "../../src/message/mime/parameters.ts";
import { allParts, contentOf, parseMessage } from "../../src/message/mime/part.ts";
import { decodeTransfer } from "../../src/message/mime/transfer-encodings.ts";
import { bufferSource } from "../../src/message/source.ts";

const SEEDED = { seed: 1, numRuns: 200 };
const MULTIPART = "Content-Type: multipart/mixed; boundary=b\n";

const parse = (text: string) => parseMessage(bufferSource(Buffer.from(text, "latin1")));
const bodies = (text: string) =>
  parse(text).parts.map((part) => Buffer.concat([...contentOf(part)]).toString());

test.each([
  ["a/b; name=two words", "two words"],
  ['a/b; NAME="x;y" (note)', "x;y"],
  ["a/b; name*1=b; name*0=a", "ab"],
  ["a/b; name=plain; name*=iso-8859-1''caf%E9", "café"],
  ["a/b; name*0*=utf-8''%C3; name*1*=%A9", "é"],
])("the name in %s is %s", (field, name) => {
  expect(parseParameterField(field).parameters.get("name")).toBe(name);
});

test.each([
  ["no closing boundary", "\n--b\n\none\n--b\n\ntwo\n", ["one", "two\n"]],
  ["CRLF", "\r\n--b\r\n\r\none\r\n--b--\r\n", ["one"]],
  ["a longer boundary inside", "\n--b\n\n--bb\n--b--\n", ["--bb"]],
  ["an encoding of its own", "Content-Transfer-Encoding: base64\n\n--b\n\na=3D\n--b--", ["a=3D"]],
  ["a footer", "\n--b\nContent-Transfer-Encoding: base64\n\naGk=\n-- \nlist\n--b--", ["hi"]],
  [
    "words after padding",
    "\n--b\nContent-Transfer-Encoding: base64\n\naGk=\nTo leave\n--b--",
    ["hi"],
  ],
  [
    "words after a gap",
    "\n--b\nContent-Transfer-Encoding: base64\n\naGlw\n\n\nTo leave\n--b--",
    ["hip"],
  ],
  [
    "gaps in its base64",
    "\n--b\nContent-Transfer-Encoding: base64\n\naGk=\n\naGk= \n\naG!k=\n--b--",
    ["hihihi"],
  ],
])("a multipart with %s is read", (_, rest, expected) => {
  expect(bodies(MULTIPART + rest)).toEqual(expected);
});

test("a boundary is found at each offset around the edge of a read", () => {
  for (let length = 256 * 1024 - 16; length < 256 * 1024 + 4; length++) {
    const found = bodies(`${MULTIPART}\n--b\n\n${"x".repeat(length)}\r\n--b\n\ny\n--b--\n`);
    expect(found.map((body) => body.length)).toEqual([length, 1]);
  }
});

test("the limits are named", () => {
  expect(() => parse("Content-Type: message/rfc822\n\n".repeat(200))).toThrow("limit of 100");
  expect(() => parse(`${MULTIPART}\n${"--b\n\n".repeat(10_001)}`)).toThrow("limit of 10000");
});

test("any jumble of MIME gives parts that lie within the message", () => {
  const piece = fc.oneof(
    fc.constantFrom(MULTIPART, "Content-Type: message/rfc822\n", "\n", "--b\n", "--b--", "\r", "="),
    fc.string({ unit: "binary-ascii" }),
  );
  const property = fc.property(fc.array(piece, { size: "medium" }), (pieces) => {
    const text = pieces.join("");
    for (const { header, end } of allParts(parse(text))) {
      expect(header.start).toBeLessThanOrEqual(end);
      expect(end).toBeLessThanOrEqual(text.length);
    }
  });
  fc.assert(property, SEEDED);
});

test.each([
  ["base64", (bytes: Buffer) => bytes.toString("base64").replace(/.{7}/g, "$&\r\n")],
  ["quoted-printable", (bytes: Buffer) => bytes.toString("hex").replace(/../g, "=$&=\n")],
])("%s decodes the same wherever it is cut", (encoding, encode) => {
  const property = fc.property(fc.uint8Array(), (array) => {
    const encoded = Buffer.from(encode(Buffer.from(array)));
    for (let cut = 0; cut <= encoded.length; cut++) {
      const chunks = decodeTransfer(encoding, [encoded.subarray(0, cut), encoded.subarray(cut)]);
      expect(Buffer.concat([...chunks])).toEqual(Buffer.from(array));
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 50 });
});

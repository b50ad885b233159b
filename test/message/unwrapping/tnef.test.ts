import fc from "fast-check";
import { contentOf, suggestedName } from "../../../src/message/mime/part.ts";
import { textChunks } from "../../../src/message/mime/text.ts";
import { bufferSource } from "../../../src/message/source.ts";
import { expandRtf, textOfRtf } from "../../../src/message/unwrapping/rtf.ts";
import { MessageView } from "../../../src/message/view.ts";

const bytes = (text: string) => Buffer.from(text, "latin1");
const number = (value: number) => Buffer.from(Uint32Array.of(value).buffer);
const counted = (value: Buffer) => [number(value.length), value, Buffer.alloc(-value.length & 3)];
const attribute = (level: number, id: number, value: Buffer) =>
  Buffer.concat([Buffer.of(level), number(id), number(value.length), value, Buffer.alloc(2)]);
const property = (tag: number, value: Buffer) =>
  Buffer.concat([number(tag), number(1), ...counted(value)]);
const list = (...all: Buffer[]) => Buffer.concat([number(all.length), ...all]);
const tnef = (...all: Buffer[]) => Buffer.concat([number(0x223e9f78), Buffer.alloc(2), ...all]);

const START = attribute(2, 0x69002, Buffer.alloc(14));
const file = (name: string, content: string) => [
  START,
  attribute(2, 0x18010, bytes(`${name}\0`)),
  attribute(2, 0x6800f, bytes(content)),
];
const body = (...all: Buffer[]) => attribute(1, 0x69003, list(...all));
/** A time that has a name, which must be stepped over. */
const NAMED = Buffer.concat([
  ...[number(0x80000040), Buffer.alloc(16), number(1), ...counted(bytes("n\0"))],
  Buffer.alloc(8),
]);
/** The example of [MS-OXRTFCP], 3.1.1. */
const PACKED_RTF = Buffer.from(
  "2d0000002b0000004c5a4675f1c5c7a703000a007263706731323542320af32068656c090020627705b06c647d0a800fa0",
  "hex",
);

function read(packed: Buffer, plain = "") {
  const message = `Content-Type: multipart/mixed; boundary=b\n\n--b\n\n${plain}\n--b
Content-Type: application/ms-tnef; name=winmail.dat\nContent-Transfer-Encoding: base64\n
${packed.toString("base64")}\n--b--\n`;
  const { text, attachments } = new MessageView(bufferSource(bytes(message)));
  return {
    text: text.flatMap((part) => [...textChunks(part)]).join(""),
    files: attachments.map((part) =>
      suggestedName(part) === "winmail.dat"
        ? "winmail.dat"
        : `${suggestedName(part)} ${part.type} ${Buffer.concat([...contentOf(part)]).toString()}`,
    ),
  };
}

const WHOLE = tnef(
  attribute(1, 0x69007, Buffer.concat([number(1251), number(0)])),
  body(NAMED, property(0x10090102, PACKED_RTF)),
  ...file("\xe4\xe0.pdf", "one"),
  ...file("LONGNA~1", "two"),
  attribute(
    2,
    0x69005,
    list(
      property(0x3707001f, Buffer.from("C:\\long näme\0", "utf16le")),
      property(0x370e001e, bytes("image/png\0")),
    ),
  ),
);

test("files have their long names and their types, and the text comes out of RTF", () => {
  expect(read(WHOLE)).toEqual({
    text: "hello world",
    files: ["да.pdf application/pdf one", "long näme image/png two"],
  });
});

test.each([
  ["an attribute", attribute(1, 0x2800c, bytes("caf\xe9\r\n\0")), "café\n"],
  ["a property", body(property(0x1000001f, Buffer.from("日本\0", "utf16le"))), "日本"],
  ["a page", body(property(0x10130102, bytes("<p>hi"))), "<p>hi"],
])("the text may be in %s", (_, packed, text) => {
  expect(read(tnef(packed)).text).toBe(text);
});

test("a text that the message has already is not given twice", () => {
  expect(read(WHOLE, "hello\nworld.").text).toBe("hello\nworld.");
});

test("an attached message gives its own files, to a limited depth", () => {
  const enclosing = (inner: Buffer) => {
    const object = property(0x3701000d, Buffer.concat([Buffer.alloc(16), inner]));
    return tnef(START, attribute(2, 0x69005, list(object)));
  };
  expect(read(enclosing(WHOLE)).files).toHaveLength(2);
  const deep = Array.from({ length: 200 }).reduce(enclosing, WHOLE) as Buffer;
  expect(read(deep).files).toHaveLength(1);
});

test("of one that is cut short, only whole files are given, and it stays an attachment", () => {
  const cut = WHOLE.subarray(0, WHOLE.indexOf("two") + 2);
  expect(read(cut).files).toEqual(["winmail.dat", "да.pdf application/pdf one"]);
  expect(read(bytes("no signature")).files).toEqual(["winmail.dat"]);
});

test("no damage makes it fail, or leaves the reader with nothing", () => {
  const change = fc.tuple(fc.nat(WHOLE.length - 1), fc.constantFrom(0, 1, 0x10, 0x80, 0xff));
  const holds = fc.property(fc.array(change), fc.nat(WHOLE.length), (changes, cut) => {
    const damaged = Buffer.from(WHOLE);
    for (const [at, byte] of changes) damaged[at] = byte;
    const { text, files } = read(damaged.subarray(0, WHOLE.length - cut));
    expect(text.length + files.length).toBeGreaterThan(0);
  });
  fc.assert(holds, { seed: 1, numRuns: 1000 });
});

test("RTF is expanded", () => {
  expect(expandRtf(PACKED_RTF)).toBe("{\\rtf1\\ansi\\ansicpg1252\\pard hello world}\r\n");
});

test.each([
  [String.raw`{\rtf1{\fonttbl{\f0 Arial;}}{\*\x y}a\par {\b b}\tab\{\\}`, "a\nb\t{\\"],
  [String.raw`{\rtf1\ansicpg932 \'93\'fa\u233?x\uc2\u-10179 ab\u-8704\'3f\'3fy}`, "日éx😀y"],
])("the RTF %s says %j", (rtf, text) => {
  expect(textOfRtf(rtf)).toBe(text);
});

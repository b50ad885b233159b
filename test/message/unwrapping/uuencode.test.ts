import fc from "fast-check";
import { contentOf, suggestedName } from "../../../src/message/mime/part.ts";
import { textChunks } from "../../../src/message/mime/text.ts";
import { bufferSource } from "../../../src/message/source.ts";
import { MessageView } from "../../../src/message/view.ts";

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const CAT = "begin 644 a b.txt\n#0V%T\n`\nend\n";

function read(message: string) {
  const { text, attachments } = new MessageView(bufferSource(Buffer.from(message, "latin1")));
  const files = attachments.map((part) => [
    suggestedName(part),
    Buffer.concat([...contentOf(part)]).toString("latin1"),
  ]);
  return [text.flatMap((part) => [...textChunks(part)]).join(""), ...files];
}

test.each([
  ["two files", `\nx\n${CAT}y\n${CAT}`, ["x\ny\n", ["a b.txt", "Cat"], ["a b.txt", "Cat"]]],
  ["CRLF", `\nx\n${CAT}`.replaceAll("\n", "\r\n"), ["x\n", ["a b.txt", "Cat"]]],
  ["base64", "\nbegin-base64 600 a\nQ2F0\n====\n", ["", ["a", "Cat"]]],
  ["no end", "\nbegin 644 a\n#0V%T\n", ["begin 644 a\n#0V%T\n"]],
  ["prose", "\nbegin 100 days\nof rest\nend\n", ["begin 100 days\nof rest\nend\n"]],
  [
    "an encoded body",
    `Content-Transfer-Encoding: base64\n\n${btoa(CAT)}`,
    ["", ["a b.txt", "Cat"]],
  ],
  [
    "a transfer encoding of that name",
    `Content-Type: a/b; name=c\nContent-Transfer-Encoding: x-uuencode\n\n${CAT}`,
    ["", ["c", "Cat"]],
  ],
])("a message with %s", (_, message, expected) => {
  expect(read(message)).toEqual(expected);
});

test("any bytes come back, even if their lines have lost their trailing spaces", () => {
  const line = (bytes: string) =>
    String.fromCharCode(
      32 + bytes.length,
      ...Array.from(btoa(bytes).replaceAll("=", ""), (digit) => 32 + DIGITS.indexOf(digit)),
    ).trimEnd();
  const property = fc.property(fc.uint8Array({ minLength: 1, maxLength: 100 }), (array) => {
    const bytes = Buffer.from(array).toString("latin1");
    const lines = bytes.match(/[^]{1,45}/g).map(line);
    expect(read(`\nbegin 644 a\n${lines.join("\n")}\n\nend\n`)).toEqual(["", ["a", bytes]]);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

import fc from "fast-check";
import { packMessage } from "../../src/message/mbox-writer.ts";
import { endsInDate, mailboxMessages, unquoted } from "../../src/message/mbox.ts";
import { isSavedForm } from "../../src/message/saved-forms.ts";
import { bufferSource, chunksOf } from "../../src/message/source.ts";

const CHUNK_SIZE = 64 * 1024;
const SEPARATOR = "From a@example.org Mon Jul  1 10:00:00 2024\n";
const SETTINGS = { seed: 4155, numRuns: 200 };

const source = (text: string) => bufferSource(Buffer.from(text, "latin1"));
const joined = (chunks: Iterable<Buffer>) => Buffer.concat([...chunks]).toString("latin1");

function pack(messages: string[], format) {
  const packing = { format, now: new Date(0), gaps: { known: " ", unknown: " " } };
  return messages.map((message) => joined(packMessage(source(message), packing))).join("");
}

function unpack(mailbox: string, mboxrd = false) {
  return Array.from(mailboxMessages(source(mailbox), { mboxrd }), (message) =>
    joined(mboxrd ? unquoted(message) : chunksOf(message)),
  );
}

const PIECES = ["From ", ">", "\n", "\n\n", "\r", "\r\n", "A: b", "\xe9\0", "\x01\x01", SEPARATOR];
const awkwardText = fc
  .array(fc.constantFrom(...PIECES, "Return-Path: <a>"), { minLength: 1, maxLength: 12 })
  .map((pieces) => pieces.join(""));

test.each([
  ["From a@b Mon Jul  1 10:00:00 2024", true],
  ["From - Mon Jul 01 10:00:00 2024\r", true],
  ["From  Mon Jul 1 10:00 2024", true],
  ["From 17@xxx Mon Jul 01 10:00:00 +0000 2024", true],
  ["From a Mon Jul  1 10:00:00 MET DST 2024", true],
  ["From a Mon Jul  1 10:00:00 2024 -0700", true],
  ["From a Mon Jul  1 10:00:00 2024 remote from b", true],
  ["From a Mon, 1 Jul 2024 10:00:00 +0000", true],
  ["From now on it rains", false],
  ["From 10:00 until 2024", false],
  ["From Mon Jul 1 10:00:00 2024 on we are shut for the summer", false],
])("whether %j ends in a date", (line, expected) => {
  expect(endsInDate(line)).toBe(expected);
});

test.each([
  ["blank lines first", `\n\n${SEPARATOR}A: 1\n`, ["A: 1\n"]],
  ["only blank lines", "\n\n", []],
  ["an empty message", `${SEPARATOR}\n${SEPARATOR}A: 1\n\n\n`, ["A: 1\n\n"]],
  ["no dates", "From a\nA: 1\n\nFrom us\n\nFrom b\nA: 2", ["A: 1\n\nFrom us\n", "A: 2"]],
  ["nmh's undated line", `${SEPARATOR}A: 1\n\nFrom <b>\nA: 2\n`, ["A: 1\n", "A: 2\n"]],
  [
    "a dated line in a paragraph",
    `${SEPARATOR}\nsee\n${SEPARATOR}it\n`,
    [`\nsee\n${SEPARATOR}it\n`],
  ],
  [
    "separators of several kinds",
    `${SEPARATOR}A: 1\n\nFrom \nTo: b\nDate: c\n\nFrom d 2024-07-01 10:00\nFrom: e\nTo: f\n`,
    ["A: 1\n", "To: b\nDate: c\n", "From: e\nTo: f\n"],
  ],
  ["prose before a field", `${SEPARATOR}\nFrom us\nTo: you\n`, ["\nFrom us\nTo: you\n"]],
  [
    "a Content-Length that holds",
    `${SEPARATOR}Content-Length: 52\n\nx\n\n${SEPARATOR}A: 1\n\n${SEPARATOR}A: 2\n`,
    [`Content-Length: 52\n\nx\n\n${SEPARATOR}A: 1\n`, "A: 2\n"],
  ],
  [
    "a Content-Length that is wrong",
    `${SEPARATOR}Content-Length: 20\n\nx\n\n${SEPARATOR}A: 1\n`,
    ["Content-Length: 20\n\nx\n", "A: 1\n"],
  ],
  ["the form of an .emlx", '8 \nA: 1\n\nx\n<?xml version="1.0"?>\n', ["A: 1\n\nx\n"]],
  ["nmh's unended MMDF", "\x01\x01\x01\x01\nA: 1\x01\x01\x01\x01\n", ["A: 1"]],
])("a mailbox with %s", (_, mailbox, messages) => {
  expect(unpack(mailbox)).toEqual(messages);
});

test("mboxrd gives back any bytes", () => {
  fc.assert(
    fc.property(fc.array(awkwardText), (messages) => {
      expect(unpack(pack(messages, "mboxrd"), true)).toEqual(messages);
    }),
    SETTINGS,
  );
});

test.each(["mbox", "mmdf"])("%s keeps messages apart, whatever they hold", (format) => {
  fc.assert(
    fc.property(fc.array(awkwardText), (bodies) => {
      const messages = bodies.map((body, index) => `Id: ${index}\n\n${body}`);
      const unmarked = (text: string) => text.replace(/>|\n$/g, "").replaceAll("\x02", "\x01");
      expect(unpack(pack(messages, format)).map(unmarked)).toEqual(messages.map(unmarked));
    }),
    SETTINGS,
  );
});

test("no byte of a file that is read is made up or out of order", () => {
  fc.assert(
    fc.property(fc.array(awkwardText), (pieces) => {
      const mailbox = pieces.join("");
      fc.pre(!isSavedForm(mailbox));
      let position = 0;
      for (const message of unpack(mailbox)) {
        position = mailbox.indexOf(message, position);
        expect(position).toBeGreaterThanOrEqual(0);
        position += message.length;
      }
    }),
    SETTINGS,
  );
});

test.each(["mboxrd", "mmdf"])("%s is read and written alike at every edge of a chunk", (format) => {
  for (const edge of format === "mmdf" ? [CHUNK_SIZE] : [CHUNK_SIZE, 8 * CHUNK_SIZE]) {
    for (let before = -10; before < 100; before++) {
      const messages = [`A: ${"x".repeat(edge - before)}\n>>From a\nFrom b\n`, "B: c\n"];
      const back = unpack(pack(messages, format), format === "mboxrd");
      expect([before, back.length, back[0] === messages[0], back[1]]).toEqual([
        before,
        2,
        true,
        "B: c\n",
      ]);
    }
  }
});

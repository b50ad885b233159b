import fc from "fast-check";
import { decoderFor, decodeText, encodeText } from "../../src/message/charsets.ts";
import { decodeWords } from "../../src/message/encoded-words.ts";

test.each([
  ["", "caf\xc3\xa9", "café"],
  ["", "caf\xe9 \x80", "café €"],
  ["us-ascii", "\xc3\xa9\n\xe9", "é\né"],
  ["ISO-8859-1", "\x93hi\x94", "“hi”"],
  ["gb2312", "\x81\x40", "丂"],
  ["koi8-r", "\xc4\xc1", "да"],
  ["iso-2022-jp", "\x1b$BF|\x1b(B", "日"],
  ["utf-7", "+AOk-", "é"],
  ["nonesuch", "\xe9", "é"],
])("in %j, %j is %j", (charset, bytes, text) => {
  expect(decodeText(Buffer.from(bytes, "latin1"), charset)).toBe(text);
});

test("what a charset lacks becomes a question mark", () => {
  expect(encodeText("é日", "iso-8859-1").toString("latin1")).toBe("é?");
  expect(encodeText("é日", "us-ascii").toString("latin1")).toBe("??");
});

test("any bytes decode the same wherever they are cut", () => {
  const charsets = fc.constantFrom("utf-8", "iso-8859-1", "shift_jis", "euc-kr", "utf-16le");
  const property = fc.property(charsets, fc.uint8Array(), fc.nat(12), (charset, array, cut) => {
    const bytes = Buffer.from(array);
    const decoder = decoderFor(charset);
    const text = decoder.write(bytes.subarray(0, cut)) + decoder.write(bytes.subarray(cut));
    expect(text + decoder.end()).toBe(decodeText(bytes, charset));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each([
  ["=?utf-8?q?a_b?= \n =?UTF-8?B?Yw==?= d", "a bc d"],
  ["x=?utf-8*en?q?a?=y", "xay"],
  ["=?utf-8?q?=C3?= =?utf-8?q?=A9?=", "é"],
  ["=?iso-8859-1?q?=E9?= =?koi8-r?q?=C4?=", "éд"],
  ["=?iso-2022-jp?b?GyRCRnwbKEI=?= =?iso-2022-jp?b?GyRCRnwbKEI=?=", "日日"],
  ["=?utf-8?q?a?= =?nonesuch?q?b?= =?utf-8?q?c?=", "a =?nonesuch?q?b?= c"],
  ["=?utf-8?x?a?= =?utf-8?q?open", "=?utf-8?x?a?= =?utf-8?q?open"],
])("the words %j are %j", (words, text) => {
  expect(decodeWords(words)).toBe(text);
});

test("any text survives being split into encoded words at any byte", () => {
  const word = (bytes: Buffer) => `=?utf-8?b?${bytes.toString("base64")}?=`;
  const property = fc.property(fc.string({ unit: "grapheme" }), fc.nat(20), (text, cut) => {
    const bytes = Buffer.from(text);
    expect(decodeWords(`${word(bytes.subarray(0, cut))} ${word(bytes.subarray(cut))}`)).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test.each(["=?", "=?a", "=?a?q?", "=?a*"])("100,000 of %j are left as they are", (piece) => {
  expect(decodeWords(piece.repeat(100_000))).toHaveLength(piece.length * 100_000);
});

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
  ["ks_c_5601-1987", "\x8cc\xbe\xe4\xb2\xe1 \xc1\xd6\xb9\xae", "똠얌꿍 주문"],
  ["euc-kr", "\x8cc", "똠"],
  ["big5", "\xca\x5c\x92]\x9d\xef\x9d\xcf", "佢哋嘅嘢"],
  ["gbk", "\x952\x826\xa2\xe3", "𠀀€"],
  ["x-sjis", "\x87@\x93\xfa\x96{", "①日本"],
  ["x-euc-jp", "\x8f\xb0\xa1\xc6\xfc", "丂日"],
  ["iso-2022-kr", "\x1b$)C\x0eH8@G\x0f \x0e>H3;\x0f\x0a\x0e>H3;\x0f", "회의 안내\n안내"],
  ["iso-2022-cn", "\x1b$)A\x0e;aRi\x0f \x1b$)G\x0edDz>\x1b$*H\x1bN!!\x0f", "会议 會議乂"],
  [
    "iso-2022-jp-2",
    "\x1b$BF|K\x5c\x1b(B \x1b$(CGQ19\x1b(B \x1b$ACG\x1b$(D0!\x1b(B \x1b$(D+1\x1b(B \x1b$(D&q\x1b(B",
    "日本 한국 们丂 é ά",
  ],
  ["iso-8859-15", "\xa4\xbd\xa3", "€œ£"],
  ["iso-8859-9", "\x93\xf0\x94", "“ğ”"],
  ["latin1", "\x80", "€"],
  ["x-mac-roman", "\x8e", "é"],
  ["utf-16", "\xff\xfe\xe9\x00=\xd8\x00\xde", "é😀"],
  ["iso-2022-cn", '\x1b$)G\x0eD!D"\x0f', "一乙"],
  ["iso-2022-kr", "\x0eH8\x0f, \x0eH\x0f.", "회, \ufffd."],
  ["iso-2022-jp", "\x1b(I1\x1b$Zab\x1b(B\xe9", "ｱ\ufffd\ufffd"],
  ["hz-gb-2312", "a~~~{VPND~}~\nb", "a~中文b"],
  ["utf-7", "+3Js-", "\ufffd"],
  ["base64", "abc", "abc"],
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
  const charsets = fc.constantFrom(
    ..."utf-8 latin1 sjis euc-kr gbk utf-16be iso-2022-jp".split(" "),
  );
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
  ["=?iso-2022-jp?q?=1B$BF|K?= =?iso-2022-jp?q?\\=1B(B?=", "日本"],
  ["=?iso-2022-jp?q?=1B$BF=1B(B?= =?iso-2022-jp?q?=1B$B|=1B(B?=", "日"],
  ["=?iso-8859-1?q?café_=E9?=", "café é"],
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

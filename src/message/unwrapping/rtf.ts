/** The words of a text that Outlook has kept as RTF. */
import { decodeText } from "../charsets.ts";

const HEADER_SIZE = 16;
const WINDOW_SIZE = 4096;
/** No more is expanded. A text this long is mostly pictures. */
const LARGEST = 32 * 1024 * 1024;
/** What the window holds at the start ([MS-OXRTFCP], 2.1.2.1). */
const PRIMER =
  String.raw`{\rtf1\ansi\mac\deff0\deftab720{\fonttbl;}{\f0\fnil \froman \fswiss \fmodern \fscript ` +
  String.raw`\fdecor MS Sans SerifSymbolArialTimes New RomanCourier{\colortbl\red0\green0\blue0` +
  "\r\n\\par \\pard\\plain\\f0\\fs20\\b\\i\\u\\tab\\tx";

/** A control word with its number, a byte, a control symbol, a brace, or text. */
const TOKEN = /\\([a-z]{1,32})(-?\d{1,10})? ?|\\'([\da-f]{2})|\\([^])|([{}])|[^\\{}\r\n]+/gi;
/** The groups that are not marked with `\*`, yet are no part of the text. */
const HIDDEN = /^(?:fonttbl|colortbl|stylesheet|info|pict|object|fldinst|header.?|footer.?)$/;
const CHARACTERS = new Map(
  Object.entries({
    ...{ par: "\n", line: "\n", row: "\n", "\n": "\n", "\r": "\n", tab: "\t", cell: "\t" },
    ...{ lquote: "‘", rquote: "’", ldblquote: "“", rdblquote: "”", endash: "–", emdash: "—" },
    ...{ bullet: "•", "~": "\xa0", _: "-" },
  }),
);

/** Undoes its compression, as far as that is whole. Gives one character a byte. */
export function expandRtf(packed: Buffer): string {
  if (packed.toString("latin1", 8, 12) !== "LZFu") {
    return packed.toString("latin1", HEADER_SIZE, LARGEST);
  }
  // Two bytes stand for 17 at most.
  const text = Buffer.alloc(Math.min(LARGEST, PRIMER.length + packed.length * 9));
  let length = text.write(PRIMER, "latin1");
  for (let at = HEADER_SIZE, flags = 1; at < packed.length && length < text.length;) {
    if (flags === 1) {
      flags = packed.readUInt8(at++) | 0x100;
      continue;
    }
    if (flags & 1) {
      const reference = at + 1 < packed.length ? packed.readUInt16BE(at) : length << 4;
      const distance = (length - (reference >> 4)) & (WINDOW_SIZE - 1);
      if (distance === 0) break;
      for (let count = (reference & 0xf) + 2; count > 0; count--, length++) {
        text[length] = text[length - distance] ?? 0;
      }
      at += 2;
    } else text[length++] = packed.readUInt8(at++);
    flags >>= 1;
  }
  return text.toString("latin1", PRIMER.length, length);
}

export function textOfRtf(rtf: string): string {
  const charset = `cp${/\\ansicpg(\d+)/.exec(rtf)?.[1] ?? 1252}`;
  const pieces: string[] = [];
  /** Bytes wait, for a character may take two. */
  let bytes = "";
  const add = (text: string): void => {
    pieces.push(bytes && decodeText(Buffer.from(bytes, "latin1"), charset), text);
    bytes = "";
  };
  let [depth, hiddenFrom] = [0, Infinity];
  /** Each `\u` is followed by `standIns` characters for older readers, of which `skip` are left. */
  let [standIns, skip] = [1, 0];

  for (const [token, word, number, hex, symbol, brace] of rtf.matchAll(TOKEN)) {
    if (brace) {
      depth += brace === "{" ? 1 : -1;
      if (depth < hiddenFrom) hiddenFrom = Infinity;
      skip = 0;
    } else if (depth >= hiddenFrom || depth < 1) continue;
    else if (symbol === "*" || HIDDEN.test(word ?? "")) hiddenFrom = depth;
    else if (word === "uc") standIns = Number(number ?? 1);
    else if (word === "u") {
      add(String.fromCharCode(Number(number)));
      skip = standIns;
    } else if (word !== undefined || (symbol && !"\\{}".includes(symbol))) {
      const character = CHARACTERS.get(word ?? symbol ?? "");
      if (character) add(character);
    } else {
      const text = hex ? String.fromCharCode(parseInt(hex, 16)) : (symbol ?? token);
      bytes += text.slice(Math.max(0, skip));
      skip = Math.max(0, skip - text.length);
    }
  }
  add("");
  return pieces.join("").toWellFormed();
}

/**
 * Bytes to text and back. Labels mean what they mean to a browser, which is what senders meant.
 * TextDecoder is used for UTF-8 alone: its tables differ from one runtime to the next.
 */
import { isUtf8 } from "node:buffer";
import { library } from "../system/libraries.ts";
import { shiftingDecoder } from "./shifting-charsets.ts";

/** What windows-1252 has at 0x80 to 0x9f. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** Where ISO-8859-15 differs from ISO-8859-1. It is too common to load the library for. */
const LATIN_9 = { bytes: "¤¦¨´¸¼½¾", text: "€ŠšŽžŒœŸ" };

const LATIN_1 = "iso-8859-1";

/** Labels that senders put on anything at all. */
const VAGUE = /^(|(us-?)?ascii|ansi_x3\.4-1968|(x-)?unknown(-8bit)?|default(_charset)?)$/;

/** Labels, without punctuation or `x-`, that iconv-lite lacks or that senders put on a wider set. */
const MEANINGS: [labels: RegExp, name: string][] = [
  [/^(iso88591|(csiso)?latin1|l1|(cp|ibm)819|isoir100|cp1252)$/, "windows1252"],
  [/^(iso88599|(csiso)?latin5|l5|isoir148)$/, "windows1254"],
  [/^(iso885911|tis620|dos874)$/, "windows874"],
  [
    /^(gb2312(80)?|gbk|cp(54)?936|(ms|windows)936|euccn|csgb2312|csiso58gb231280|isoir58)$/,
    "gb18030",
  ],
  [/^(cs)?iso88596[ei]$/, "iso88596"],
  [/^(csiso88598[ei]|visual|logical)$/, "iso88598"],
  [/^(csiso)?latin9$/, "iso885915"],
  [/^suneugreek$/, "iso88597"],
  [/^koi8?$/, "koi8r"],
  [/^macukrainian$/, "macukraine"],
  [/^(cseucpkdfmtjapanese|cp51932)$/, "eucjp"],
  [/^(uhc|cp51949)$/, "cp949"],
  [/^((cs)?unicode(feff|fffe)?|iso10646ucs2)$/, "utf16"],
  [/^(unicode(11|20)utf8|cp65001)$/, "utf8"],
];
/** Names that iconv-lite takes from Node's Buffer. */
const NOT_CHARSETS = /^(base64|hex|binary)$/;

interface Decoder {
  write(bytes: Buffer): string;
  end(): string;
}

/** Unlabelled bytes, given one character a byte: UTF-8 if they are valid, or else windows-1252. */
export function guessText(bytes: string): string {
  if (!/[\x80-\xff]/.test(bytes)) return bytes;
  const buffer = Buffer.from(bytes, "latin1");
  return isUtf8(buffer) ? buffer.toString() : fromWindows1252(bytes);
}

function fromWindows1252(bytes: string): string {
  return bytes.replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}

function fromLatin9(bytes: string): string {
  return bytes.replace(/[¤-¾]/g, (byte) => LATIN_9.text[LATIN_9.bytes.indexOf(byte)] ?? byte);
}

export function decodeText(bytes: Buffer, charset = ""): string {
  // The usual cases need no decoder, which is slow to make.
  if (isUtf8Label(charset) && isUtf8(bytes)) return bytes.toString().replace(/^\ufeff/, "");
  if (charset.toLowerCase() === LATIN_1) return fromWindows1252(bytes.toString("latin1"));
  const decoder = decoderFor(charset);
  return decoder.write(bytes) + decoder.end();
}

/** Whether `decoderFor` does better than guess, or is meant to guess. */
export function isKnownCharset(charset: string): boolean {
  return isUtf8Label(charset) || isVagueCharset(charset) || knownDecoder(charset) !== undefined;
}

export function isVagueCharset(charset: string): boolean {
  return VAGUE.test(charset.trim().toLowerCase());
}

/** A decoder that can be fed a piece at a time. A label that nobody knows counts as none. */
export function decoderFor(charset: string): Decoder {
  return (isVagueCharset(charset) ? undefined : knownDecoder(charset)) ?? guessingDecoder();
}

function knownDecoder(label: string): Decoder | undefined {
  const written = label.toLowerCase().replace(/:\d{4}$|^x-|^unicode-1-1-|[^a-z\d]/g, "");
  const name = MEANINGS.find(([labels]) => labels.test(written))?.[1] ?? written;
  if (name === "utf8") {
    const decoder = new TextDecoder();
    return {
      write: (bytes) => decoder.decode(bytes, { stream: true }),
      end: () => decoder.decode(),
    };
  }
  const western = name === "windows1252" ? fromWindows1252 : name === "iso885915" && fromLatin9;
  if (western) return { write: (bytes) => western(bytes.toString("latin1")), end: () => "" };
  const shifting = shiftingDecoder(name);
  if (shifting) return lineDecoder((lines) => shifting(lines.toString("latin1")));
  if (NOT_CHARSETS.test(name) || !library.iconv().encodingExists(name)) return undefined;
  // A lone surrogate, as UTF-7 and UTF-16 can give, would later be written as a raw byte.
  const decode = (lines: Buffer): string => library.iconv().decode(lines, name).toWellFormed();
  return lineDecoder(decode, /^(utf|ucs)(16|32|2|4)/.test(name));
}

/** Gives `decode` whole lines. In a wide charset no one byte ends a line, so it gets all at once. */
function lineDecoder(decode: (lines: Buffer) => string, isWide = false): Decoder {
  let held: Buffer[] = [];
  return {
    write(bytes) {
      const cut = isWide ? 0 : bytes.lastIndexOf("\n") + 1;
      const text = cut > 0 ? decode(Buffer.concat([...held, bytes.subarray(0, cut)])) : "";
      if (cut > 0) held = [];
      held.push(Buffer.from(bytes.subarray(cut)));
      return text;
    },
    end: () => decode(Buffer.concat(held)),
  };
}

/** Guesses line by line, for a list's footer is often not in the charset of the text above it. */
function guessingDecoder(): Decoder {
  let held = "";
  const guess = (bytes: string): string => bytes.replace(/[\x80-\xff][^\n]*/g, guessText);
  return {
    write(bytes) {
      const all = held + bytes.toString("latin1");
      // What may be the start of a character waits for the rest of it.
      held = /[\xc2-\xf4][\x80-\xbf]{0,2}$/.exec(all.slice(-3))?.[0] ?? "";
      return guess(all.slice(0, all.length - held.length));
    },
    end: () => guess(held),
  };
}

/** What `charset` lacks becomes a question mark. */
export function encodeText(text: string, charset: string): Buffer {
  if (isUtf8Label(charset) || !/[^\0-\x7f]/.test(text)) return Buffer.from(text);
  const isKnown = !VAGUE.test(charset.toLowerCase()) && library.iconv().encodingExists(charset);
  return isKnown
    ? library.iconv().encode(text, charset)
    : Buffer.from(text.replace(/[^\0-\x7f]/gu, "?"));
}

/** Whether `charset` has every character of `text`. */
export function holds(charset: string, text: string): boolean {
  return isUtf8Label(charset) || decodeText(encodeText(text, charset), charset) === text;
}

export function isUtf8Label(charset: string): boolean {
  return /^utf-?8$/i.test(charset);
}

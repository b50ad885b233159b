/** Bytes to text and back. Labels mean what they mean to a browser, which is what senders meant. */
import { isUtf8 } from "node:buffer";
import { library } from "../system/libraries.ts";

/** What windows-1252 has at 0x80 to 0x9f. Node 20's TextDecoder gets these wrong. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

const LATIN_1 = "iso-8859-1";

/** Labels that senders put on anything at all. */
const VAGUE = /^(|(us-?)?ascii|ansi_x3\.4-1968|(x-)?unknown(-8bit)?|default(_charset)?)$/;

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

export function decodeText(bytes: Buffer, charset = ""): string {
  // The usual cases need no decoder, which is slow to make.
  if (isUtf8Label(charset) && isUtf8(bytes)) return bytes.toString().replace(/^\ufeff/, "");
  if (charset.toLowerCase() === LATIN_1) return fromWindows1252(bytes.toString("latin1"));
  const decoder = decoderFor(charset);
  return decoder.write(bytes) + decoder.end();
}

/** Whether `decoderFor` does better than guess, or is meant to guess. */
export function isKnownCharset(charset: string): boolean {
  const label = charset.trim().toLowerCase();
  if (isUtf8Label(label) || label === LATIN_1 || VAGUE.test(label)) return true;
  if (standardDecoder(label)) return true;
  return library.iconv().encodingExists(iconvName(label));
}

/** A decoder that can be fed a piece at a time. A label that nobody knows counts as none. */
export function decoderFor(charset: string): Decoder {
  const label = charset.trim().toLowerCase();
  if (VAGUE.test(label)) return guessingDecoder();
  const standard = standardDecoder(label);
  if (standard?.encoding === "windows-1252") {
    return { write: (bytes) => fromWindows1252(bytes.toString("latin1")), end: () => "" };
  }
  if (standard) {
    return {
      write: (bytes) => standard.decode(bytes, { stream: true }),
      end: () => standard.decode(),
    };
  }
  const name = iconvName(label);
  if (!library.iconv().encodingExists(name)) return guessingDecoder();
  const decoder = library.iconv().getDecoder(name);
  return { write: (bytes) => decoder.write(bytes), end: () => decoder.end() ?? "" };
}

function iconvName(label: string): string {
  return label.replace(/^unicode-1-1-/, "");
}

function standardDecoder(label: string): InstanceType<typeof TextDecoder> | undefined {
  // A browser takes this for little-endian, but in mail a byte-order mark decides (RFC 2781).
  if (label === "utf-16") return undefined;
  try {
    return new TextDecoder(label);
  } catch {
    return undefined;
  }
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

export function isUtf8Label(charset: string): boolean {
  return /^utf-?8$/i.test(charset);
}

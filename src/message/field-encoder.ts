/** RFC 2047: making header fields of any text. The result is always one field. */
import { fail } from "../system/errors.ts";
import { byteLength } from "../system/text.ts";
import { type Address, bareAddress, parseAddresses, withAsciiHost } from "./address.ts";
import { decodeText, encodeText } from "./charsets.ts";
import { decodeWords } from "./encoded-words.ts";
import { escapeByte } from "./mime/body-encoders.ts";
import { LONGEST_LEGAL_LINE } from "./mime/survey.ts";
import { unquote } from "./tokens.ts";

export type WordEncoding = "B" | "Q";

/** How characters become bytes, and which of those a Q word must escape. */
interface Alphabet {
  charset: string;
  unsafe: RegExp;
}

const LONGEST_LINE = 76;
/** Where nmh folds a list of addresses. */
const ADDRESS_MARGIN = 72;
/** Folded lines start under the field's text, unless that leaves them little room. */
const DEEPEST_INDENT = 40;

const ADDRESS_FIELD =
  /^(?:resent-)?(?:from|sender|to|[bd]?cc|(?:mail-)?reply-to|mail-followup-to|disposition-notification-to)$/i;

const ID_FIELD = /^(?:references|in-reply-to|.*-id)$/i;

/** The bytes that a Q word must escape, in free text and in a display name (RFC 2047, 5). */
const UNSAFE = { text: /[^ -<>@-^`-~]/g, phrase: /[^ A-Za-z\d!*+/-]/g };

export function isAddressField(name: string): boolean {
  return ADDRESS_FIELD.test(name);
}

/** Whether `text` can stand in a header as it is. */
export function isPlainText(text: string): boolean {
  return !/[^\t -~]/.test(text);
}

/**
 * The field `name: text` with its line end. With no `encoding`, the shorter is taken. UTF-8 stands
 * in for a `charset` that lacks one of the characters.
 */
export function encodeField(
  name: string,
  text: string,
  encoding?: WordEncoding,
  charset?: string,
): string {
  return isPlainText(text) ? `${name}: ${text}\n` : inWords(name, text, encoding, charset);
}

/** A whole field, folded if it has too long a line. Text with no space to fold at is encoded. */
export function withLegalLines(field: string): string {
  const isLegal = (text: string): boolean =>
    text.split(/\r?\n/).every((line) => byteLength(line) <= LONGEST_LEGAL_LINE);
  if (isLegal(field)) return field;
  const [, name = "", value = ""] = /^([^:]*):(.*)/s.exec(field.replace(/\r?\n/g, "")) ?? [];
  // Ids may follow each other with no space.
  const text = ID_FIELD.test(name) ? value.replaceAll("><", "> <") : value;
  const pieces = text.trim().split(/(?<![ \t])[ \t]/);
  const folded = `${fill(
    `${name}:`,
    pieces.map((piece) => [piece]),
    "\n ",
  )}\n`;
  const isFreeText = !ID_FIELD.test(name) && !/^Content-(Type|Disposition)$/i.test(name);
  return isLegal(folded) || !isFreeText ? folded : inWords(name, text.trim());
}

function inWords(name: string, text: string, encoding?: WordEncoding, charset?: string): string {
  // Words that are already encoded would be hidden by a second encoding.
  const plain = decodeWords(text);
  if (!charset || decodeText(encodeText(plain, charset), charset) !== plain) charset = "UTF-8";
  const column = name.length + ": ".length;
  const indent = column > DEEPEST_INDENT ? 1 : column;
  const width = LONGEST_LINE - indent;
  const fold = `\n${" ".repeat(indent)}`;
  if (isAddressField(name)) {
    return `${fill(`${name}:`, addressItems(text, width, charset, encoding), fold)}\n`;
  }

  const alphabet = { charset, unsafe: UNSAFE.text };
  // nmh's choice counts the space and the line end around the text.
  const method = encoding ?? shorterEncoding(` ${plain}\n`, alphabet);
  const words = encodeWords(plain, method, alphabet, width);
  return `${name}:${indent === column ? " " : fold}${words.join(fold)}\n`;
}

/** Each address as the pieces between which it may be folded. Only names and comments are encoded. */
function addressItems(
  list: string,
  width: number,
  charset: string,
  encoding?: WordEncoding,
): string[][] {
  const alphabet = { charset, unsafe: UNSAFE.phrase };
  const encode = (written: string, bare: string): string[] => {
    encoding ??= shorterEncoding(written, alphabet);
    return encodeWords(decodeWords(bare), encoding, alphabet, width - "();,".length);
  };
  const phrase = (text: string): string[] =>
    isPlainText(text) ? [text] : encode(text, unquote(text));
  const comment = (text: string): string[] =>
    isPlainText(text) ? [text] : `(${encode(text, text.slice(1, -1)).join(" ")})`.split(" ");

  const mailbox = (address: Address): string[] => {
    const { person, note, route, error } = address;
    const bare = bareAddress(address);
    if (error !== undefined) fail(`${error}: ${address.text}`);
    if (address.mailbox === "") return [];
    // A bare name may be an alias, which post has yet to expand.
    if (address.type === "local" && person + note + route === "") return [address.text];
    if (!isPlainText(route + bare)) fail(`Address contains 8-bit characters: ${bare}`);
    if (isPlainText(address.text)) return [address.text];
    if (person + route === "") return [bare, ...comment(note)];
    return [...phrase(person), ...comment(note), `<${route}${bare}>`];
  };

  return parseAddresses(list)
    .map(withAsciiHost)
    .map((address, index, all) => {
      const { group } = address;
      const opens = group !== undefined && group !== all[index - 1]?.group;
      const closes = group !== undefined && group !== all[index + 1]?.group;
      // An encoded word needs a space between it and the colon.
      const label = !opens ? [] : isPlainText(group) ? [`${group}:`] : [...phrase(group), ":"];
      const pieces = [...label, ...mailbox(address)].filter(Boolean);
      const ending = (closes ? ";" : "") + (index < all.length - 1 ? "," : "");
      return pieces.map((piece, place) => (place === pieces.length - 1 ? piece + ending : piece));
    });
}

/** Folds between items, and within one only if it is longer than a line. */
function fill(start: string, items: string[][], fold: string): string {
  const indent = fold.length - "\n".length;
  let text = start;
  let column = start.length;
  for (const pieces of items) {
    const whole = pieces.join(" ");
    const fitsOnLine = indent + whole.length <= LONGEST_LINE;
    for (const piece of fitsOnLine ? [whole] : pieces) {
      const folds = text !== start && column + 1 + piece.replace(/,$/, "").length > ADDRESS_MARGIN;
      text += (folds ? fold : " ") + piece;
      column = (folds ? indent : column + 1) + piece.length;
    }
  }
  return text;
}

/** Words of at most `width` columns. No character is split between two. */
function encodeWords(
  text: string,
  method: WordEncoding,
  alphabet: Alphabet,
  width: number,
): string[] {
  const wordOf = (run: string): string =>
    `=?${alphabet.charset}?${method}?${payload(run, method, alphabet)}?=`;
  const words: string[] = [];
  let run = "";
  for (const character of text) {
    // nmh keeps a first word in base64 one column short.
    const room = words.length === 0 && method === "B" ? width - 1 : width;
    if (run !== "" && wordOf(run + character).length > room) {
      words.push(wordOf(run));
      run = "";
    }
    run += character;
  }
  return [...words, wordOf(run)];
}

function shorterEncoding(text: string, alphabet: Alphabet): WordEncoding {
  return payload(text, "B", alphabet).length < payload(text, "Q", alphabet).length ? "B" : "Q";
}

function payload(text: string, method: WordEncoding, { charset, unsafe }: Alphabet): string {
  const bytes = encodeText(text, charset);
  if (method === "B") return bytes.toString("base64");
  const escaped = bytes.toString("latin1").replace(unsafe, (byte) => escapeByte(byte));
  return escaped.replaceAll(" ", "_");
}

/** Text from the user that is not UTF-8: typed in an older locale, or saved in a code page. */
import { localeCharset } from "../format/display.ts";
import { decodeText, encodeText, isUtf8Label } from "../message/charsets.ts";
import { encodeField, type WordEncoding } from "../message/field-encoder.ts";
import { type Mh, warnOnce } from "../profile/mh.ts";
import { hasStrayBytes, toBytes } from "../system/text.ts";

/** The charset of what the user types, if the locale names one other than UTF-8. */
export function legacyCharset(mh: Mh): string | undefined {
  const charset = localeCharset(mh);
  if (isUtf8Label(charset) || /ascii$/i.test(charset)) return undefined;
  // Locales have names such as `de_DE.iso88591` and `ja_JP.eucJP`, which are no labels for mail.
  return charset
    .toUpperCase()
    .replace(/^ISO[-_]?8859[-_]?/, "ISO-8859-")
    .replace(/^(EUC|KOI8)(?=[A-Z])/, "$1-");
}

/** What the user meant by bytes that are not UTF-8. */
export function typedText(mh: Mh, text: string): string {
  return hasStrayBytes(text) ? decodeText(toBytes(text), legacyCharset(mh)) : text;
}

/** The charset in which to send `typed` in a header: the one it came in, if that can hold it. */
export function headerCharset(mh: Mh, typed: string): string | undefined {
  const charset = hasStrayBytes(typed) ? legacyCharset(mh) : undefined;
  const isHeld = charset && encodeText(typedText(mh, typed), charset).equals(toBytes(typed));
  return isHeld ? charset : undefined;
}

/** A whole field for text as the user typed it, in its own charset where that will do. */
export function typedField(mh: Mh, name: string, typed: string, encoding?: WordEncoding): string {
  return encodeField(name, typedText(mh, typed), encoding, headerCharset(mh, typed));
}

/**
 * Text from a settings file or an argument, in UTF-8 unless the locale accounts for its bytes.
 * The code page is a guess, so the user is told, with `what` for the text's origin.
 */
export function withoutCodePage(mh: Mh, text: string, what?: string): string {
  if (!hasStrayBytes(text) || legacyCharset(mh)) return text;
  // The rest of it may come from a message, and be decoded already.
  const guess = text.replace(/[\udc80-\udcff]+/gu, (run) => decodeText(toBytes(run), "iso-8859-1"));
  warnOnce(mh, `${what ?? `"${guess.trim()}"`} is not in UTF-8, so it is read as windows-1252`);
  return guess;
}

/** Header text that is not ASCII and not encoded. Arguments hold one character a byte. */
import { isUtf8 } from "node:buffer";
import { decodeText, guessText } from "./charsets.ts";
import { withRawBytesEscaped } from "./encoded-words.ts";

/** A byte that is not ASCII, or the escape with which ISO 2022 shifts to a set of pairs. */
export const RAW_TEXT = /[\x80-\xff]|\x1b\$/;

/** UTF-8 if it is valid; or else in the body's charset, if it is valid in that; or else guessed. */
export function rawText(field: string, bodyCharset: () => string | undefined): string {
  if (!RAW_TEXT.test(field)) return field;
  const whole = Buffer.from(field, "latin1");
  const isShifted = field.includes("\x1b$");
  if (!isShifted && isUtf8(whole)) return whole.toString();

  const bytes = withRawBytesEscaped(field);
  const charset = bodyCharset() ?? (isShifted ? "iso-2022-jp" : "");
  // The line end shows whether the charset has ASCII where a header does, as UTF-16 has not.
  const text = decodeText(Buffer.from(`${bytes}\n`, "latin1"), charset);
  const isValid = charset !== "" && text.endsWith("\n") && !text.includes("\ufffd");
  return isValid ? text.slice(0, -1) : guessText(bytes);
}

/** The first charset that is declared in the start of a message: its own, or that of a part. */
export function declaredCharset(start: string): string | undefined {
  for (const [field] of start.matchAll(/^content-type[ \t]*:.*(?:\r?\n[ \t].*){0,9}/gim)) {
    const charset = /[;\s]charset ?= ?["']?([\w.:-]+)/i.exec(field)?.[1];
    if (charset && !/^us-ascii$/i.test(charset)) return charset;
  }
  return undefined;
}

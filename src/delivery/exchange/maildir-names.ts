/**
 * Maildir++ keeps the folder `a/b` as `.a.b`, in IMAP's modified UTF-7. What cannot stand in such
 * a name is written as Dovecot's listescape plugin writes it: a dot is `\2e`.
 */
import { toBytes } from "../../system/text.ts";
import { decodeName, encodeName } from "../../transport/imap/syntax.ts";

export function maildirName(parts: readonly string[]): string {
  const escaped = (character: string): string => `\\${toBytes(character).toString("hex")}`;
  return parts
    .map((part) => `.${encodeName(part.replace(/^~|[./\\\0-\x1f\x7f]/g, escaped))}`)
    .join("");
}

export function partsOfMaildirName(name: string): string[] {
  const unescaped = (_: string, hex: string): string => String.fromCharCode(parseInt(hex, 16));
  return name
    .split(".")
    .filter((part) => part !== "")
    .map((part) =>
      decodeName(toBytes(part).toString("latin1")).replace(/\\([0-7][\da-f])/g, unescaped),
    );
}

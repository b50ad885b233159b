/** RFC 2047: text in any charset, inside a header. */
import { decodeText, isKnownCharset, isUtf8Label, isVagueCharset } from "./charsets.ts";
import { decodeBase64, decodeQuotedPrintable } from "./mime/transfer-encodings.ts";

/** Senders leave question marks in the text. Only one that could start or end a word is barred. */
const ENCODED_WORD =
  /=\?([^?\s*]+)(?:\*[^?\s]*)?\?([bq])\?((?:[^?]*(?<!=)\?(?!=)){0,75}[^?]*)\?=/gi;

/**
 * A word in an unknown charset stays as it is.
 * The result may hold any character at all, line ends too: it is no longer safe as header text.
 */
export function decodeWords(text: string): string {
  if (!text.includes("=?")) return text;
  let result = "";
  let position = 0;
  // Neighbours are decoded together, because senders split characters between them.
  let run: { charset: string; pieces: Buffer[] } | undefined;
  const endRun = (): void => {
    if (run) result += decodeText(Buffer.concat(run.pieces), run.charset);
    run = undefined;
  };

  for (const match of text.matchAll(ENCODED_WORD)) {
    const [word, label = "", method, data = ""] = match;
    const charset = label.toLowerCase();
    if (charset !== run?.charset && !isKnownCharset(charset)) continue;
    const gap = text.slice(position, match.index);
    const isNeighbour = run !== undefined && gap.trim() === "";
    if (!isNeighbour || run?.charset !== charset) endRun();
    if (!isNeighbour) result += gap;

    const isBase64 = method === "b" || method === "B";
    // Every second piece is what the sender left unencoded, and is text by now.
    for (const [index, piece] of (isBase64 ? [data] : data.split(/([^\0-\x7f]+)/)).entries()) {
      if (index % 2 === 1) {
        endRun();
        result += piece;
        continue;
      }
      run ??= { charset, pieces: [] };
      run.pieces.push(isBase64 ? decodeBase64(piece) : decodeQ(piece));
    }
    position = match.index + word.length;
  }
  endRun();
  return result + text.slice(position);
}

function decodeQ(data: string): Buffer {
  return decodeQuotedPrintable(data.replaceAll("_", "=20"));
}

/** Takes one character a byte. Raw bytes in a word are in its charset, and so get their escapes. */
export function withRawBytesEscaped(bytes: string): string {
  return bytes.replace(ENCODED_WORD, (word: string, label: string) =>
    isUtf8Label(label) || isVagueCharset(label) || !isKnownCharset(label)
      ? word
      : word.replace(/[\x80-\xff]/g, (byte) => `=${byte.charCodeAt(0).toString(16).toUpperCase()}`),
  );
}

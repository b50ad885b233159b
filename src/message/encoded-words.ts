/** RFC 2047: text in any charset, inside a header. */
import { decodeText, isKnownCharset } from "./charsets.ts";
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
    // Each ISO 2022 word ends by shifting back, and two shifts in a row are an error.
    if (!isNeighbour || run?.charset !== charset || charset.includes("2022")) endRun();
    if (!isNeighbour) result += gap;

    run ??= { charset, pieces: [] };
    const isBase64 = method === "b" || method === "B";
    run.pieces.push(isBase64 ? decodeBase64(data) : decodeQ(data));
    position = match.index + word.length;
  }
  endRun();
  return result + text.slice(position);
}

function decodeQ(data: string): Buffer {
  return decodeQuotedPrintable(Buffer.from(data.replaceAll("_", "=20")).toString("latin1"));
}

/** A part in one line: a row of `mhlist`, which is also mmh's marker. */
import { decodeWords } from "../message/encoded-words.ts";
import type { Part } from "../message/mime/part.ts";

export const TYPE_WIDTH = 24;
export const DESCRIPTION_WIDTH = 36;
const LARGEST_SHOWN = 9999;

export function columns(message: string, part: string, type: string, size: string): string {
  return `${message.padStart(4)} ${part.padEnd(5)} ${type.padEnd(TYPE_WIDTH)} ${size.padStart(5)}`;
}

/** A size in at most four digits and a letter. */
export function scaled(bytes: number, kilo: number): string {
  let size = bytes;
  let unit = "";
  for (const larger of "KMGT") {
    if (size <= LARGEST_SHOWN) break;
    size = Math.floor(size / kilo);
    unit = larger;
  }
  return `${size}${unit}`;
}

export function descriptionOf({ header }: Part): string {
  return decodeWords(header.get("Content-Description") ?? "");
}

/** A part in one line: a row of `mhlist`, which is also mmh's marker. */
import { decodeWords } from "../../message/encoded-words.ts";
import type { Part } from "../../message/mime/part.ts";

export const TYPE_WIDTH = 24;
export const DESCRIPTION_WIDTH = 36;

export function columns(message: string, part: string, type: string, size: string): string {
  return `${message.padStart(4)} ${part.padEnd(5)} ${type.padEnd(TYPE_WIDTH)} ${size.padStart(5)}`;
}

/** A size in at most four digits and a letter. */
export function scaled(bytes: number, kilo: number): string {
  let [size, power] = [bytes, 0];
  for (; size > 9999; power++) size = Math.floor(size / kilo);
  return `${size}${"KMGT".charAt(power - 1)}`;
}

export function descriptionOf({ header }: Part): string {
  return decodeWords(header.get("Content-Description") ?? "");
}

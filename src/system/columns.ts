/** Text as a terminal measures it, in columns. */
import { library } from "./libraries.ts";

const FIRST_COMBINING_MARK = 0x300;

const knownWidths = new Map<number, number>();

/** The columns that the character with this code point takes. */
export function characterWidth(code: number): number {
  if (code < FIRST_COMBINING_MARK) return 1;
  const width = knownWidths.get(code) ?? measure(code);
  knownWidths.set(code, width);
  return width;
}

function measure(code: number): number {
  // Marks, format characters, and the Hangul vowels and finals that join the letter before.
  if (/[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff\ud7b0-\ud7fb]/u.test(String.fromCodePoint(code))) return 0;
  // Below U+231A only the Hangul consonants are wide, so most scripts need not load the table.
  const isSurelyNarrow = code < 0x1100 || (code >= 0x1200 && code < 0x231a);
  return isSurelyNarrow ? 1 : library.eastAsianWidth().eastAsianWidth(code);
}

export function displayWidth(text: string): number {
  if (!/[^\0-\u02ff]/.test(text)) return text.length;
  let width = 0;
  for (const character of text) width += characterWidth(character.codePointAt(0) ?? 0);
  return width;
}

/** One line as several, broken at spaces. A word that is wider than `room` is left whole. */
export function* wrapWords(text: string, room: number): Generator<string> {
  let [start, used] = [0, 0];
  for (const { 0: word, index } of text.matchAll(/ *[^ ]+ *| +/g)) {
    const width = displayWidth(word);
    const spaces = word.length - word.trimEnd().length;
    if (index > start && used + width - spaces > room) {
      yield text.slice(start, index).trimEnd();
      [start, used] = [index, 0];
    }
    used += width;
  }
  yield text.slice(start);
}

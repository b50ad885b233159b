/** What a word is, in any script, and `-words`, which finds words whatever their case or accents. */

export const NOT_ASCII = /[^\0-\x7f]/;
/** From one character that is not ASCII to the last before an ASCII letter. The rest is quick work. */
export const BEYOND_ASCII = /[^\0-\x7f](?:[^a-zA-Z]*[^\0-\x7f])?/g;

/** Thai, Lao, Tibetan, Burmese, Khmer, kana and Han, in which nothing shows where a word ends. */
const UNSPACED = String.raw`[\u0e00-\u109f\u1780-\u17ff\u3005-\u30ff\u3400-\u9fff\uf900-\ufaff\u{20000}-\u{3ffff}]`;
/** Korean has spaces, but joins its particles to the word. */
const HANGUL = String.raw`[\u1100-\u11ff]`;
const LETTER = String.raw`[\p{L}\p{N}]`;
const SPACED = `[${LETTER}--${UNSPACED}--${HANGUL}]`;
const SEPARATOR = String.raw`[^\p{L}\p{N}\p{M}]`;
const TOKEN = String.raw`(${SPACED}[${SPACED}\p{M}]*)|(${HANGUL}+)|[${LETTER}&&${UNSPACED}]\p{M}*`;

/** With the points of Hebrew and Arabic. The vowel signs of other scripts belong to the word. */
const ACCENTS = String.raw`[\p{M}&&[\0-\u06ff\u1aa0-\u20ff]]|\u0640|\p{DI}`;
const PLAIN_LETTERS: Record<string, string> = {
  ς: "σ",
  ø: "o",
  ł: "l",
  đ: "d",
  ħ: "h",
  æ: "ae",
  œ: "oe",
};

/** These take milliseconds to compile, and ASCII needs none of them. */
let unicode: Record<"symbols" | "accents" | "tokens", RegExp> | undefined;

function expressions(): NonNullable<typeof unicode> {
  return (unicode ??= {
    symbols: new RegExp(String.raw`[\p{So}\p{No}]`, "gv"),
    accents: new RegExp(ACCENTS, "gv"),
    tokens: new RegExp(TOKEN, "gv"),
  });
}

/** Text without its case and accents. A piece of a text folds to a piece of the folded text. */
export function fold(text: string): string {
  return text.replace(BEYOND_ASCII, foldRun).toLowerCase();
}

function foldRun(text: string): string {
  const { symbols, accents } = expressions();
  // The symbols go first, or ™ would become letters of the word before it.
  const letters = text.replace(symbols, " ").normalize("NFKD").toLowerCase();
  // By way of upper case, ß becomes ss.
  return letters
    .toUpperCase()
    .toLowerCase()
    .replace(accents, "")
    .replace(/[ςøłđħæœ]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

export interface Token {
  text: string;
  start: number;
  end: number;
  /** A whole word; a Korean word with its particles; or one character of an unspaced script. */
  kind: "word" | "hangul" | "character";
}

export function tokensOf(folded: string): Token[] {
  const tokens = NOT_ASCII.test(folded) ? expressions().tokens : /([a-z\d]+)/g;
  return Array.from(folded.matchAll(tokens), ({ 0: text, 1: word, 2: hangul, index: start }) => ({
    text,
    start,
    end: start + text.length,
    kind: word ? "word" : hangul ? "hangul" : "character",
  }));
}

/** The words and quoted phrases of a query, folded. `e-mail` is a phrase too. */
export function phrasesOf(query: string): string[] {
  const phrases = query.match(/["“„«「][^"“”»」]*["“”»」]?|[^\s"“„«「]+/g) ?? [];
  return phrases.map(fold).filter((phrase) => tokensOf(phrase).length > 0);
}

/** Gives a test on folded text. Between the words of a phrase there may be anything but words. */
export function phraseTest(phrase: string): (folded: string) => boolean {
  const tokens = tokensOf(phrase);
  const pieces = tokens.map(({ text, start, kind }, index) => {
    const before = tokens[index - 1];
    if (!before) return kind === "word" ? String.raw`${text}(?<!${SPACED}\p{M}*${text})` : text;
    // An unspaced script breaks its lines anywhere.
    if (before.end === start) return String.raw`\s*${text}`;
    const areAlike = before.kind === kind && kind !== "character";
    return `${SEPARATOR}${areAlike ? "+" : "*"}${text}`;
  });
  // The last letter must not go on: with a vowel sign, or to a longer Korean syllable.
  const more = tokens.at(-1)?.kind === "word" ? SPACED : String.raw`\u1160-\u11ff`;
  const expression = new RegExp(String.raw`${pieces.join("")}(?![\p{M}${more}])`, "v");
  return (folded) => tokens.every(({ text }) => folded.includes(text)) && expression.test(folded);
}

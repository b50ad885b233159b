/** Looking through quoted-printable and HTML for a word, which is far quicker than undoing them. */

/** What may stand within a word and not show: a soft line break, a tag, a soft hyphen. */
const GAP = String.raw`(?:=[ \t]*\r?\n|=[89a-f][\da-f]|[\x80-\xff]|<[^<>]*>|&[#\w=\r\n]{2,12};)*`;
const SHORTEST = 3;
/** Looking for more letters than this would save nothing. */
const LONGEST = 8;

/** Gives a test on stored text, one character a byte, that fails only if none of `words` is there. */
export function escapedFinder(
  words: readonly string[],
): (bytes: string, isQuoted: boolean) => boolean {
  const runs = words.map((word) =>
    word.split(/[^a-z\d]/i).reduce((most, run) => (run.length > most.length ? run : most)),
  );
  if (runs.some(({ length }) => length < SHORTEST)) return () => true;
  const letters = runs.map((run) => Array.from(run.slice(0, LONGEST)));
  const divided = new RegExp(letters.map((each) => each.join(GAP)).join("|"), "i");

  // Few senders escape a plain letter, so it is enough to know whether any of ours is.
  const codes = letters
    .flat()
    .flatMap((letter) => [letter.toLowerCase(), letter.toUpperCase()])
    .map((letter) => letter.charCodeAt(0));
  const inBase = (base: number): string =>
    `(?:${codes.map((code) => code.toString(base)).join("|")})`;
  const quoted = new RegExp(`=${inBase(16)}`, "i");
  const entity = new RegExp(`&#(?:x0*${inBase(16)}|0*${inBase(10)})(?!\\d)`, "i");
  return (bytes, isQuoted) =>
    divided.test(bytes) ||
    (isQuoted && quoted.test(bytes)) ||
    (bytes.includes("&#") && entity.test(bytes));
}

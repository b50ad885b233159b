/** Looking through quoted-printable and HTML for a word, which is far quicker than undoing them. */

/** What may stand within a word and not show: a soft line break, a tag, a soft hyphen. */
const GAP = String.raw`(?:=[ \t]*\r?\n|=[89a-f][\da-f]|[\x80-\xff]|<[^<>]*>|&[#\w=\r\n]{2,12};)*`;
/** Few senders escape a plain letter or digit, so it costs little to undo just that. */
const QUOTED_LETTER = /=(3\d|[46][\da-f]|[57][\da])/gi;
const NUMBERED_LETTER = /&#(x0*[3-7][\da-f](?![\da-f])|0*(?:[4-9]\d|1[0-2]\d)(?!\d));?/gi;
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

  return (bytes, isQuoted) => {
    const unquoted = isQuoted
      ? bytes.replace(QUOTED_LETTER, (_, hex: string) => characterOf(`0x${hex}`))
      : bytes;
    return divided.test(
      unquoted.includes("&#")
        ? unquoted.replace(NUMBERED_LETTER, (_, number: string) => characterOf(`0${number}`))
        : unquoted,
    );
  };
}

function characterOf(number: string): string {
  return String.fromCharCode(Number(number));
}

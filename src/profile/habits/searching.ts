import { perDialect } from "../dialect.ts";

interface SearchHabits {
  /** How `pick` reads a pattern without `-regex`. */
  patternSyntax: "plain" | "basic";
  /** Whether upper case in a pattern matches lower case, as well as the reverse. */
  ignoresCase: boolean;
  /** Whether `-search` looks in the header too. */
  searchesHeader: boolean;
  /** Whether the name in `--name` is itself a pattern. */
  namesArePatterns: boolean;
  /** Whether a date that cannot be read is both before and after every other. */
  badDateMatches: boolean;
  /** Whether `-after` and `-before` try each date field of a message, or only the first. */
  triesEveryDate: boolean;
  /** Whether `anno -list` prints only what follows the last slash, unless given `-text`. */
  listsLastPathPart: boolean;
  /** Whether `anno -list` prints a folded field on one line. */
  listsUnfolded: boolean;
  /** Whether `anno -number` always takes the next word, and by itself means `-delete`. */
  numberStandsAlone: boolean;
  /** Whether `anno -list` holds even against a later `-delete`. */
  listBeatsDelete: boolean;
  /** Whether `burst` looks for MIME parts unless told otherwise. */
  burstsMime: boolean;
  /** Whether a digest's boundary is seven dashes between blank lines, not any line of dashes. */
  needsLongBoundary: boolean;
  /** Whether `burst` fails on a message that has no boundary at all. */
  failsWithoutBoundary: boolean;
  /** Whether `burst -verbose` tells of a digest's last message first. */
  burstsBackwards: boolean;
  wording: {
    afterBadDate: string;
    sortingByText: (text: string, date: string) => string;
    sortingByBoth: (text: string, date: string) => string;
  };
}

export const searchHabits = perDialect<SearchHabits>({
  nmh: {
    patternSyntax: "plain",
    ignoresCase: false,
    searchesHeader: true,
    namesArePatterns: true,
    badDateMatches: true,
    triesEveryDate: false,
    listsLastPathPart: true,
    listsUnfolded: false,
    numberStandsAlone: true,
    listBeatsDelete: true,
    burstsMime: true,
    needsLongBoundary: false,
    failsWithoutBoundary: true,
    burstsBackwards: true,
    wording: {
      afterBadDate: "will use file modification time",
      sortingByText: (text) => text,
      sortingByBoth: (text, date) => `${text}-major ${date}-minor`,
    },
  },
  mmh: {
    patternSyntax: "basic",
    ignoresCase: true,
    searchesHeader: false,
    namesArePatterns: false,
    badDateMatches: false,
    triesEveryDate: true,
    listsLastPathPart: false,
    listsUnfolded: true,
    numberStandsAlone: false,
    listBeatsDelete: false,
    burstsMime: false,
    needsLongBoundary: true,
    failsWithoutBoundary: false,
    burstsBackwards: false,
    wording: {
      afterBadDate: "continuing...",
      sortingByText: (text, date) => `${text}-major ${date}-minor`,
      sortingByBoth: (text, date) => `${date}-major ${text}-minor`,
    },
  },
});

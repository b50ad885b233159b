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
    wording: {
      afterBadDate: "continuing...",
      sortingByText: (text, date) => `${text}-major ${date}-minor`,
      sortingByBoth: (text, date) => `${date}-major ${text}-minor`,
    },
  },
});

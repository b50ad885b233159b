import { differences } from "../dialect.ts";

export const searchHabits = differences({
  /** How `pick` reads a pattern without `-regex`. */
  patternSyntax: { nmh: "plain", mmh: "basic" },
  /** Whether upper case in a pattern matches lower case, as well as the reverse. */
  ignoresCase: { nmh: false, mmh: true },
  /** Whether `-search` looks in the header too. */
  searchesHeader: { nmh: true, mmh: false },
  /** Whether the name in `--name` is itself a pattern. */
  namesArePatterns: { nmh: true, mmh: false },
  /** Whether a date that cannot be read is both before and after every other. */
  badDateMatches: { nmh: true, mmh: false },
  /** Whether `-after` and `-before` try each date field of a message, or only the first. */
  triesEveryDate: { nmh: false, mmh: true },
  wording: {
    nmh: {
      afterBadDate: "will use file modification time",
      sortingByText: (text: string) => text,
      sortingByBoth: (text: string, date: string) => `${text}-major ${date}-minor`,
    },
    mmh: {
      afterBadDate: "continuing...",
      sortingByText: (text: string, date: string) => `${text}-major ${date}-minor`,
      sortingByBoth: (text: string, date: string) => `${date}-major ${text}-minor`,
    },
  },
});

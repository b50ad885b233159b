import { differences } from "../dialect.ts";

export const formatHabits = differences({
  /** Whether `-format`, like `-form`, names a file unless its argument starts with `=`. */
  formatNamesFile: { nmh: false, mmh: true },
  /** Whether a file called scan.default replaces the default listing. */
  looksUpDefault: { nmh: false, mmh: true },
  /** How many of a listing's columns go to the line end. */
  lineEndColumns: { nmh: 0, mmh: 1 },
  /** What a listing has for a message of which its format prints nothing. */
  emptyLine: { nmh: "", mmh: "\n" },
  /** Whether, of several fields with one name, a listing shows the last. */
  showsLastField: { nmh: false, mmh: true },
  /** Whether `%{body}` is the start of the body. */
  showsBody: { nmh: true, mmh: false },
  /** Whether a `scan` that fails prints 0 on a pipe, as `pick` does. */
  printsZeroOnFailure: { nmh: false, mmh: true },
  /** The width of the output of `ap` and `dp`, given the terminal's. */
  parserWidth: { nmh: (columns: number) => columns - 2, mmh: () => 8192 },
});

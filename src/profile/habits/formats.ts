import { perDialect } from "../dialect.ts";

interface FormatHabits {
  /** Whether `-format`, like `-form`, names a file unless its argument starts with `=`. */
  formatNamesFile: boolean;
  /** Whether a file called scan.default replaces the default listing. */
  looksUpDefault: boolean;
  /** How many of a listing's columns go to the line end. */
  lineEndColumns: number;
  /** What a listing has for a message of which its format prints nothing. */
  emptyLine: string;
  /** Whether, of several fields with one name, a listing shows the last. */
  showsLastField: boolean;
  /** Whether `%{body}` is the start of the body. */
  showsBody: boolean;
  /** Whether a `scan` that fails prints 0 on a pipe, as `pick` does. */
  printsZeroOnFailure: boolean;
  /** The width of the output of `ap` and `dp`, given the terminal's. */
  parserWidth: (columns: number) => number;
}

export const formatHabits = perDialect<FormatHabits>({
  nmh: {
    formatNamesFile: false,
    looksUpDefault: false,
    lineEndColumns: 0,
    emptyLine: "",
    showsLastField: false,
    showsBody: true,
    printsZeroOnFailure: false,
    parserWidth: (columns) => columns - 2,
  },
  mmh: {
    formatNamesFile: true,
    looksUpDefault: true,
    lineEndColumns: 1,
    emptyLine: "\n",
    showsLastField: true,
    showsBody: false,
    printsZeroOnFailure: true,
    parserWidth: () => 8192,
  },
});

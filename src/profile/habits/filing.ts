import { perDialect } from "../dialect.ts";

interface FilingHabits {
  /** The white space before the date of an mbox separator, if the sender is known and if not. */
  separatorGaps: { known: string; unknown: string };
}

export const filingHabits = perDialect<FilingHabits>({
  nmh: {
    separatorGaps: { known: "  ", unknown: "\t" },
  },
  mmh: {
    separatorGaps: { known: " ", unknown: " " },
  },
});

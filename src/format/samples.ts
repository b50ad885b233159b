/** Running a format on the words of a command line, as `ap`, `dp` and `fmttest` do. */
import { parseAddresses } from "../message/address.ts";
import { guessText } from "../message/charsets.ts";
import { formatHabits } from "../profile/habits/formats.ts";
import type { Mh } from "../profile/mh.ts";
import { toBytes } from "../system/text.ts";
import { displayOn, listingColumns } from "./display.ts";
import { compileFormat, withLineEnd } from "./mh-format/compile.ts";

export const ADDRESS_FORMAT = "%<{error}%{error}: %{text}%|%(putstr(proper{text}))%>";
export const DATE_FORMAT = "%<(nodate{text})error: %{text}%|%(putstr(pretty{text}))%>";

/** The components for one run of a format, by their names in lower case. */
type Sample = ReadonlyMap<string, string | undefined>;

export function textSample(word: string): Sample {
  return new Map([["text", asText(word)]]);
}

/** One sample for each address in the list. */
export function addressSamples(list: string): Sample[] {
  return parseAddresses(asText(list)).map(
    ({ text, error }) => new Map(Object.entries({ text, error })),
  );
}

/** Prints a line for each sample. `width` is 0 for no limit. */
export function printSamples(mh: Mh, text: string, samples: Sample[], width?: number): void {
  const format = compileFormat(mh, text);
  const limit = (width ?? formatHabits(mh.dialect).parserWidth(listingColumns(mh))) || Infinity;
  const display = displayOn(mh);
  for (const sample of samples) {
    display(withLineEnd(format({ component: (name) => sample.get(name) }, limit)));
  }
}

/** A word is read as it would be in a header, where stray bytes are windows-1252. */
function asText(word: string): string {
  return guessText(toBytes(word).toString("latin1"));
}

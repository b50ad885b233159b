/** Finding the entries that meet a need. */
import type { Catalog } from "./catalog.ts";
import { BASE64, UNREAD } from "./entry.ts";
import { type Need, wholeWord } from "./needs.ts";
import type { Fragment } from "./segment.ts";

/** The marks, besides 0. Of two needs, `and` takes the lesser and `or` the greater. */
const MET_IF_IN_BASE64 = 1;
export const MET = 2;

export interface Marking {
  /** One for each entry. */
  marks: Uint8Array;
  /** What the stored message must match, for an entry with the lesser mark. */
  inBase64: RegExp;
}

export function markEntries(catalog: Catalog, whole: NonNullable<Need>): Marking {
  const pieces: string[] = [];
  const raise = (fragment: Fragment, marks: Uint8Array, mark: number): void => {
    for (const [segment, first] of catalog.placed()) {
      segment.find(fragment, (entry) => {
        if (marks[first + entry] !== MET) marks[first + entry] = mark;
      });
    }
  };
  const add = (
    need: NonNullable<Need>,
    marks: Uint8Array = new Uint8Array(catalog.entries),
  ): Uint8Array => {
    switch (need.kind) {
      case "or":
        for (const each of need.needs) add(each, marks);
        break;
      case "and":
        combine(
          Math.max,
          marks,
          need.needs.map((each) => add(each)).reduce((a, b) => combine(Math.min, a, b)),
        );
        break;
      case "fragment":
        raise(need, marks, MET);
        break;
      case "base64":
        pieces.push(need.piece.replaceAll("+", "[+]"));
        raise(wholeWord("flag", BASE64), marks, MET_IF_IN_BASE64);
        break;
      default:
        catalog.column("clock").forEach((clock, entry) => {
          const isOutside = need.kind === "after" ? clock <= need.clock : clock >= need.clock;
          if (!isOutside) marks[entry] = MET;
        });
    }
    return marks;
  };
  const marks = add(wholeWord("flag", UNREAD), add(whole));
  return { marks, inBase64: new RegExp(pieces.join("|"), "i") };
}

function combine(choose: typeof Math.max, marks: Uint8Array, others: Uint8Array): Uint8Array {
  for (let at = 0; at < marks.length; at++) marks[at] = choose(marks[at] ?? 0, others[at] ?? 0);
  return marks;
}

/** A part's text for a screen: wrapped at words, with colour for quotations and patches. */
import { displayWidth, wrapWords } from "../../system/columns.ts";
import type { Ink, Paint } from "./paint.ts";

export interface Setting {
  paint: Paint;
  /** Without one, lines are left as they are. */
  width: number | undefined;
  foldsQuotes: boolean;
}

const QUOTE_MARKS = /^ {0,3}>[> ]{0,80}/;
const QUOTE_INKS: Ink[] = ["green", "yellow", "magenta"];
/** A longer quotation is folded to its start and its end, which is what a reply below it answers. */
const [LONGEST_QUOTE, QUOTE_START, QUOTE_END] = [12, 3, 4];
const LEAST_ROOM = 20;

const HUNK = /^@@ -\d+(?:,(\d+))? \+\d+(?:,(\d+))? @@/;
const PATCH_HEADING = /^(?:diff -|index [\da-f]+\.\.|(?:---|\+\+\+) (?:[ab]?\/|\S+\t))/;

/** The lines to print for `lines`, which are harmless already. */
export function* typeset(lines: Iterable<string>, setting: Setting): Generator<string> {
  const { paint, width = Infinity, foldsQuotes } = setting;
  const patchInk = patchReader();
  const trimmed = withoutBlankEnds(lines);
  for (const line of foldsQuotes ? folded(trimmed) : trimmed) {
    const patch = patchInk(line);
    if (patch) {
      yield paint(patch.ink, line);
      continue;
    }
    const marks = QUOTE_MARKS.exec(line)?.[0];
    const ink = marks ? QUOTE_INKS[(marks.split(">").length - 2) % QUOTE_INKS.length] : undefined;
    for (const piece of wrapped(line, marks, width)) yield paint(ink, piece);
  }
}

function* withoutBlankEnds(lines: Iterable<string>): Generator<string> {
  let blanks: string[] | undefined;
  for (const line of lines) {
    if (line.trim() === "") blanks?.push(line);
    else {
      yield* blanks ?? [];
      yield line;
      blanks = [];
    }
  }
}

function* folded(lines: Iterable<string>): Generator<string> {
  let [count, held] = [0, [] as string[]];
  const rest = (): string[] => {
    if (count <= LONGEST_QUOTE) return held;
    const hidden = count - QUOTE_START - QUOTE_END;
    return [`> [${hidden} more quoted lines: show -quotes]`, ...held.slice(-QUOTE_END)];
  };
  for (const line of lines) {
    if (!QUOTE_MARKS.test(line)) {
      yield* [...rest(), line];
      [count, held] = [0, []];
    } else if (++count <= QUOTE_START) yield line;
    else held = [...held.slice(-LONGEST_QUOTE), line];
  }
  yield* rest();
}

/** Says of each line in turn whether it is part of a patch. A hunk's own counts say where it ends. */
function patchReader(): (line: string) => { ink?: Ink } | undefined {
  let [before, after] = [0, 0];
  return (line) => {
    const hunk = HUNK.exec(line);
    if (hunk) {
      [before, after] = [Number(hunk[1] ?? 1), Number(hunk[2] ?? 1)];
      return { ink: "cyan" };
    }
    const sign = line[0] ?? " ";
    if (before + after <= 0 || !"+- \\".includes(sign)) {
      [before, after] = [0, 0];
      return PATCH_HEADING.test(line) ? { ink: "bold" } : undefined;
    }
    if (sign === "-" || sign === " ") before--;
    if (sign === "+" || sign === " ") after--;
    return { ink: sign === "+" ? "green" : sign === "-" ? "red" : undefined };
  };
}

/** Each further line has the first one's quote marks or indentation. */
function* wrapped(line: string, marks: string | undefined, width: number): Generator<string> {
  const prefix = marks ?? /^[ \t]{0,80}/.exec(line)?.[0] ?? "";
  const room = Math.max(LEAST_ROOM, width - prefix.replaceAll("\t", " ".repeat(8)).length);
  const text = line.slice(prefix.length);
  if (room === Infinity || displayWidth(text) <= room) yield line;
  else for (const piece of wrapWords(text, room)) yield prefix + piece.trimEnd();
}

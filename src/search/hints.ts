/** Hints on the two commonest mistakes in an expression. They are for a terminal only. */
import type { Mh } from "../profile/mh.ts";

/** Brackets that stand apart, as those of `[PATCH]` do and those of `gr[ae]y` do not. */
const BRACKETS = /(?<![\\\w[])\[([^\]^:[][^\][]*)\](?![\w*+?{])/;
const RANGES = /a-[fz]|A-[FZ]|\d-\d|^.-.$/g;

export function hintAtTag(mh: Mh, pattern: string): void {
  const [tag, inside = ""] = BRACKETS.exec(pattern) ?? [];
  const letters = new Set(
    inside
      .replace(RANGES, "")
      .toLowerCase()
      .match(/[a-z\x80-\uffff]/g),
  );
  if (tag === undefined || letters.size < 2 || !mh.stderr.isTerminal) return;
  mh.warn(`hint: ${tag} matches any one of its characters; for the text itself, write '\\${tag}'`);
}

/** What follows the complaint about a criterion that nothing joins to the one before. */
export function hintAtAnd(mh: Mh, spelling: string): string {
  return mh.stderr.isTerminal ? `\n${mh.name}: hint: put -and or -or before ${spelling}` : "";
}

/** What an entry must have if its message is to match. It may have that, and still not match. */
import type { Criterion } from "../criteria.ts";
import { needsBacktracking, type Pattern } from "../pattern/matcher.ts";
import { tokenize } from "../pattern/tokens.ts";
import { parseTree, type Tree } from "../pattern/tree.ts";
import { fold, NOT_ASCII } from "../words.ts";
import { FIELDS } from "./entry.ts";
import type { Fragment, Section } from "./segment.ts";
import { fragmentsOf } from "./terms.ts";

/** Undefined is what every entry has. */
export type Need =
  | { kind: "and" | "or"; needs: NonNullable<Need>[] }
  | ({ kind: "fragment" } & Fragment)
  | { kind: "after" | "before"; clock: number }
  /** The index knows only which messages have base64 that the piece might be in. */
  | { kind: "base64"; piece: string }
  | undefined;

/** A shorter fragment is in too many words to be worth looking up. */
const SHORTEST = 3;
/** A body that is stored just as it is read is only in the first. */
const ALL_TEXT = ["readable", "raw"] as const;

export function allOf(all: readonly Need[]): Need {
  const needs = all.filter((need) => need !== undefined);
  return needs.length > 1 ? { kind: "and", needs } : needs[0];
}

export function anyOf(all: readonly Need[]): Need {
  const needs = all.filter((need) => need !== undefined);
  return needs.length < all.length ? undefined : { kind: "or", needs };
}

export function wholeWord(section: Section, text: string): { kind: "fragment" } & Fragment {
  return { kind: "fragment", section, text, startsWord: true, endsWord: true };
}

/** That `piece` is in the text of one of the sections. */
export function pieceIn(sections: readonly Section[], piece: string, isWhole = false): Need {
  const fragments = fragmentsOf(piece, isWhole).filter(
    ({ text, startsWord, endsWord }) =>
      text.length + Number(startsWord) + Number(endsWord) >= SHORTEST || NOT_ASCII.test(text),
  );
  return allOf(
    fragments.map((fragment) =>
      anyOf(sections.map((section) => ({ kind: "fragment", section, ...fragment }))),
    ),
  );
}

export function needOf(criterion: Criterion): Need {
  switch (criterion.kind) {
    case "and":
      return allOf(criterion.terms.map(needOf));
    case "or":
      return anyOf(criterion.terms.map(needOf));
    case "not":
    case "among":
      return undefined;
    case "after":
    case "before": {
      const { kind, field, date } = criterion;
      return field.toLowerCase() === "date" ? { kind, clock: date.clock } : undefined;
    }
    case "words":
      return allOf(criterion.phrases.map((phrase) => pieceIn(["readable"], phrase, true)));
    case "attachment":
      return patternNeed(criterion.pattern, (piece) => pieceIn(["attachment"], piece));
    case "text": {
      const inReadable = (piece: string): Need => pieceIn(["readable"], piece);
      return patternNeed(criterion.pattern, criterion.reach === "readable" ? inReadable : inRaw);
    }
    case "field": {
      const { name, namePattern, pattern } = criterion;
      // An odd name might alter how the text after it is decoded.
      if (!/^[\w-]+$/.test(name)) return undefined;
      const own = namePattern ? [] : FIELDS.filter((field) => field === name.toLowerCase());
      return patternNeed(pattern, (piece) => pieceIn(own.length > 0 ? own : ALL_TEXT, piece));
    }
  }
}

function inRaw(piece: string): Need {
  const inText = pieceIn(ALL_TEXT, piece);
  const plain = fold(piece).replaceAll("\r", "");
  return /^[a-z\d+/]*$/.test(plain) ? anyOf([inText, { kind: "base64", piece: plain }]) : inText;
}

function patternNeed({ text, syntax }: Pattern, pieceNeed: (piece: string) => Need): Need {
  const needIn = (tree: Tree): Need => {
    switch (tree.kind) {
      case "set":
      case "assertion":
        return undefined;
      case "repeat":
        return tree.least > 0 ? needIn(tree.item) : undefined;
      case "choice":
        return anyOf(tree.items.map(needIn));
      case "sequence": {
        // No argument can have a NUL in it.
        const spelled = tree.items.map((item) => (item.kind === "set" && item.literal) || "\0");
        const pieces = spelled.join("").split("\0");
        return allOf([...pieces.map(pieceNeed), ...tree.items.map(needIn)]);
      }
    }
  };
  const tokens = tokenize(text, syntax);
  // What a look-around has in it may be just what must be missing.
  return tokens.some(needsBacktracking) ? undefined : needIn(parseTree(tokens));
}

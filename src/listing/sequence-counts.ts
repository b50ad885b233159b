/** The lines of `flist`, and their order. */
import { jsonLine } from "../format/json.ts";
import type { Figures } from "../store/cache/survey.ts";
import { starMatcher } from "../system/patterns.ts";
import { byteLength, digits, padBytes, sortedByBytes, widest } from "../system/text.ts";

const PRIVATE_LABEL = " (private)";

interface Count {
  folder: string;
  sequence: string;
  count: number;
  total: number;
  isPrivate: boolean;
  isUnreadable: boolean;
}

/** A folder that cannot be read has no figures, and gets one line for all the sequences. */
export function countSequences(
  folder: string,
  figures: Figures | undefined,
  sequences: readonly string[],
): Count[] {
  const whole = { folder, total: figures?.count ?? 0, isUnreadable: !figures };
  return (figures ? sequences : sequences.slice(0, 1)).map((sequence) => {
    const [, count = 0, isPrivate = false] =
      figures?.sequences.find(([name]) => name === sequence) ?? [];
    return { ...whole, sequence, count, isPrivate };
  });
}

/** A folder takes the place of the pattern that is its name, or else of the last and longest that it matches. */
export function inFlistOrder(names: readonly string[], patterns: readonly string[]): string[] {
  const ranked = patterns
    .map((pattern, place) => ({ pattern, place, matches: starMatcher(pattern) }))
    .sort((a, b) => b.pattern.length - a.pattern.length || b.place - a.place);
  const placeOf = (name: string): number =>
    patterns.includes(name)
      ? patterns.indexOf(name)
      : (ranked.find(({ matches }) => matches(name))?.place ?? patterns.length);
  return sortedByBytes(names)
    .map((name) => ({ name, place: placeOf(name) }))
    .sort((a, b) => a.place - b.place)
    .map(({ name }) => name);
}

export function countsAsJson(shown: readonly Count[], current: string): string[] {
  return shown.map(({ folder, sequence, count, total, isPrivate }) =>
    jsonLine({ folder, sequence, count, total, private: isPrivate, current: folder === current }),
  );
}

export function countedFolders(shown: readonly Count[]): string[] {
  return [...new Set(shown.map(({ folder }) => folder))];
}

export function describeCounts(shown: readonly Count[], current: string): string[] {
  const folderWidth = widest(shown, ({ folder }) => byteLength(folder)) + "+".length;
  const sequenceWidth = widest(shown, ({ sequence }) => byteLength(sequence));
  const countWidth = widest(shown, ({ count }) => digits(count));
  const totalWidth = widest(shown, ({ total }) => digits(total));
  const noLabel = " ".repeat(shown.some(({ isPrivate }) => isPrivate) ? PRIVATE_LABEL.length : 0);

  return shown.map(({ folder, sequence, count, total, isPrivate, isUnreadable }) => {
    const name = padBytes(folder === current ? `${folder}+` : folder, folderWidth);
    if (isUnreadable) return `${name} is unreadable`;
    const counted = `${String(count).padStart(countWidth)} in sequence`;
    const which = padBytes(sequence, sequenceWidth) + (isPrivate ? PRIVATE_LABEL : noLabel);
    return `${name} has ${counted} ${which}; out of ${String(total).padStart(totalWidth)}`;
  });
}

import { jsonLine } from "../format/json.ts";
import type { Mh } from "../profile/mh.ts";
import { type Figures, withSurvey } from "../store/cache/survey.ts";
import {
  currentFolder,
  folderNamed,
  folderPath,
  isFolderWord,
  setCurrentFolder,
} from "../store/folder-names.ts";
import {
  expandFolderGlob,
  foldersBelow,
  isFolderGlob,
  readOnlyFolders,
  ROOT,
  type Walk,
} from "../store/folder-tree.ts";
import { unseenSequences } from "../store/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, list, toggle } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";
import { isDirectory } from "../system/files.ts";
import { starMatcher } from "../system/patterns.ts";
import { byteLength, digits, padBytes, sortedByBytes, widest } from "../system/text.ts";

interface Count {
  folder: string;
  sequence: string;
  count: number;
  total: number;
  isPrivate: boolean;
  isUnreadable: boolean;
}

export const flist = defineCommand({
  summary: "count the messages in a sequence, folder by folder",
  usage: "[+folder1 [+folder2 ...]][switches]",
  switches: {
    sequence: list("name", "count this sequence, in place of the unseen ones"),
    all: toggle("take every top-level folder, or the subfolders of each +folder"),
    recurse: toggle("take in subfolders at every depth"),
    showzero: toggle("list folders with no messages in the sequence (the default)"),
    alpha: toggle("sort by name alone, ignoring Flist-Order"),
    fast: toggle("print names only"),
    json: flag("print each count as a line of JSON", { origin: "ours" }),
  },
  presetsFor: (name) => (name.endsWith("s") ? ["-all"] : []),
  run({ switches, operands }, mh) {
    const { sequence: sequences = unseenSequences(mh), showzero = true } = switches;
    if (sequences.length === 0)
      fail("no sequence specified or Unseen-Sequence profile entry found");
    const named = operands.map((word) => (isFolderWord(word) ? folderNamed(mh, word) : word));
    const chosen = named.findLast((name) => !isFolderGlob(mh, name));
    if (chosen !== undefined) setCurrentFolder(mh, chosen);

    const order = switches.alpha ? [] : mh.profile.words("Flist-Order");
    const counts = withSurvey(mh, (survey) =>
      inOrder(findFolders(mh, named, switches, survey), order).flatMap((name) =>
        countIn(name, survey(name), sequences),
      ),
    );
    const shown = counts.filter(({ count }) => showzero || count > 0);
    const present = switches.json ? asJson : switches.fast ? namesOnly : describe;
    const lines = present(shown, currentFolder(mh));
    for (const line of lines) mh.stdout.line(line);
  },
});

export const flists = defineCommand({
  ...flist,
  summary: "count the messages in a sequence, in all folders",
});

function findFolders(
  mh: Mh,
  named: readonly string[],
  { all, recurse }: { all?: boolean; recurse?: boolean },
  list: Walk["list"],
): string[] {
  const tree = (name: string, levels: number): string[] => {
    if (!isDirectory(folderPath(mh, name))) return [];
    return [
      name,
      ...foldersBelow(mh, name, { depth: recurse ? Infinity : levels, isPlain: true, list }),
    ];
  };
  if (named.length > 0) {
    return named.flatMap((name) =>
      isFolderGlob(mh, name)
        ? [...new Set(expandFolderGlob(mh, name).flatMap((match) => tree(match, 0)))]
        : tree(name, all ? 1 : 0),
    );
  }
  if (!all) return tree(currentFolder(mh), 0);
  return [...readOnlyFolders(mh).flatMap((name) => tree(name, 0)), ...tree(ROOT, 1).slice(1)];
}

/** A folder takes the place of the pattern that is its name, or else of the last and longest that it matches. */
function inOrder(names: readonly string[], patterns: readonly string[]): string[] {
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

function countIn(
  folder: string,
  figures: Figures | undefined,
  sequences: readonly string[],
): Count[] {
  return (figures ? sequences : sequences.slice(0, 1)).map((sequence) => {
    const [, count = 0, isPrivate = false] =
      figures?.sequences.find(([name]) => name === sequence) ?? [];
    return {
      folder,
      sequence,
      count,
      total: figures?.count ?? 0,
      isPrivate,
      isUnreadable: !figures,
    };
  });
}

function asJson(shown: readonly Count[], current: string): string[] {
  return shown.map(({ folder, sequence, count, total, isPrivate }) =>
    jsonLine({ folder, sequence, count, total, private: isPrivate, current: folder === current }),
  );
}

function namesOnly(shown: readonly Count[]): string[] {
  return [...new Set(shown.map(({ folder }) => folder))];
}

function describe(shown: readonly Count[], current: string): string[] {
  const folderWidth = widest(shown, ({ folder }) => byteLength(folder)) + "+".length;
  const sequenceWidth = widest(shown, ({ sequence }) => byteLength(sequence));
  const countWidth = widest(shown, ({ count }) => digits(count));
  const totalWidth = widest(shown, ({ total }) => digits(total));
  const label = " (private)";
  const noLabel = " ".repeat(shown.some(({ isPrivate }) => isPrivate) ? label.length : 0);

  return shown.map(({ folder, sequence, count, total, isPrivate, isUnreadable }) => {
    const name = padBytes(folder === current ? `${folder}+` : folder, folderWidth);
    if (isUnreadable) return `${name} is unreadable`;
    const counted = `${String(count).padStart(countWidth)} in sequence`;
    const which = padBytes(sequence, sequenceWidth) + (isPrivate ? label : noLabel);
    return `${name} has ${counted} ${which}; out of ${String(total).padStart(totalWidth)}`;
  });
}

import {
  countedFolders,
  countsAsJson,
  countSequences,
  describeCounts,
  inFlistOrder,
} from "../listing/sequence-counts.ts";
import type { Mh } from "../profile/mh.ts";
import { withSurvey } from "../store/cache/survey.ts";
import {
  currentFolder,
  folderNamed,
  folderPath,
  isFolderWord,
  setCurrentFolder,
} from "../store/folders/names.ts";
import {
  expandFolderGlob,
  foldersBelow,
  isFolderGlob,
  readOnlyFolders,
  ROOT,
  type Walk,
} from "../store/folders/tree.ts";
import { unseenSequences } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, list, toggle } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";
import { isDirectory } from "../system/files.ts";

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
      inFlistOrder(findFolders(mh, named, switches, survey), order).flatMap((name) =>
        countSequences(name, survey(name), sequences),
      ),
    );
    const shown = counts.filter(({ count }) => showzero || count > 0);
    const asText = switches.fast ? countedFolders : describeCounts;
    const present = switches.json ? countsAsJson : asText;
    for (const line of present(shown, currentFolder(mh))) mh.stdout.line(line);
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
  const below = (name: string, levels: number): string[] =>
    foldersBelow(mh, name, { depth: recurse ? Infinity : levels, isPlain: true, list });
  const tree = (name: string, levels = 0): string[] =>
    name !== ROOT && isDirectory(folderPath(mh, name)) ? [name, ...below(name, levels)] : [];
  const reachedBy = (name: string): string[] =>
    isFolderGlob(mh, name)
      ? [...new Set(expandFolderGlob(mh, name).flatMap((match) => tree(match)))]
      : tree(name, all ? 1 : 0);

  if (named.length > 0) return named.flatMap(reachedBy);
  if (!all) return tree(currentFolder(mh));
  return [...readOnlyFolders(mh).flatMap((name) => tree(name)), ...below(ROOT, 1)];
}

import { jsonLine } from "../format/json.ts";
import type { Mh } from "../profile/mh.ts";
import { type Figures, withSurvey } from "../store/cache/survey.ts";
import { currentFolder, setCurrentFolder } from "../store/folders/names.ts";
import { readFolder } from "../store/folders/open.ts";
import { foldersBelow, ROOT } from "../store/folders/tree.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { unseenSequences } from "../store/sequences/selection.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, value, versionAndHelp } from "../switches/declare.ts";
import { attempt, fail } from "../system/errors.ts";
import { below, readTextFile } from "../system/files.ts";
import { byteLength, padBytes, widest } from "../system/text.ts";

const COUNT_WIDTH = 6;
const MODES = ["fnext", "fprev", "unseen"];

/** A folder with its part of the sequences, as its sequence file has them. */
interface Marked {
  name: string;
  ranges: string;
  count: number;
}

export const newCommand = defineCommand({
  summary: "list the folders that have unseen messages",
  usage: "[switches] [sequences]",
  switches: {
    mode: value("", "act as new, fnext, fprev or unseen", { minimum: 1 }),
    folders: value("", "look only in the folders that this file lists", { minimum: 1 }),
    ...versionAndHelp({ minimum: 1 }),
    json: flag("list each folder as a line of JSON (only as new)", { origin: "ours" }),
  },
  presetsFor: (name) => (MODES.includes(name) ? ["-mode", name] : []),
  async run({ switches, operands }, mh) {
    const sequences = operands.length > 0 ? operands : unseenSequences(mh);
    if (sequences.length === 0) fail("must specify sequences or set Unseen-Sequence");
    const folders = withSurvey(mh, (survey) => {
      const names =
        switches.folders === undefined
          ? foldersBelow(mh, ROOT, { depth: Infinity, list: survey })
          : listedFolders(mh, switches.folders);
      return names.map((name) => marked(name, survey(name)?.lines ?? [], sequences));
    });
    const found = folders.filter(hasMarks);

    if (switches.json && MODES.includes(switches.mode ?? "")) fail("-json goes only with new");
    if (switches.json) listAsJson(mh, found);
    else if (switches.mode === "fnext") goToNext(mh, folders, found[0]);
    else if (switches.mode === "fprev") goToNext(mh, folders.toReversed(), found[0]);
    else if (switches.mode === "unseen") await scanEach(mh, folders, sequences);
    else list(mh, folders);
  },
});

export const fnext = defineCommand({
  ...newCommand,
  summary: "go to the next folder that has unseen messages",
});
export const fprev = defineCommand({
  ...newCommand,
  summary: "go to the previous folder that has unseen messages",
});
export const unseen = defineCommand({
  ...newCommand,
  summary: "scan the unseen messages of every folder",
});

function listedFolders(mh: Mh, file: string): string[] {
  const path = below(mh.root, file);
  const text = attempt(`failed to read ${path}`, () => readTextFile(path));
  return text.split("\n").flatMap((line) => line.trim() || []);
}

function marked(name: string, lines: Figures["lines"], sequences: readonly string[]): Marked {
  const wanted = lines.filter(
    ([sequence, ranges]) => sequences.includes(sequence) && ranges !== "",
  );
  const count = wanted.reduce((sum, [, , size]) => sum + size, 0);
  return { name, ranges: wanted.map(([, ranges]) => ranges).join(" "), count };
}

function hasMarks({ ranges }: Marked): boolean {
  return ranges !== "";
}

/** Goes round from the current folder, or to `first` if that is not among `folders`. */
function goToNext(mh: Mh, folders: readonly Marked[], first: Marked | undefined): void {
  const here = folders.findIndex(({ name }) => name === currentFolder(mh));
  const round = [...folders.slice(here + 1), ...folders.slice(0, here + 1)];
  const next = here < 0 ? first : round.find(hasMarks);
  if (!next) return;
  mh.stdout.line(`${next.name}  ${next.ranges}`);
  setCurrentFolder(mh, next.name);
}

async function scanEach(mh: Mh, folders: Marked[], sequences: readonly string[]): Promise<void> {
  const current = currentFolder(mh);
  for (const { name, count } of folders.filter(hasMarks)) {
    const note = name === current ? " (*: current folder)" : "";
    mh.stdout.line(`\n${count} ${sequences.join(" ")} messages in ${name}${note}`);
    await mh.run("scan", [`+${name}`, ...sequences]);
  }
  // Each scan has made its own folder current. As in nmh, the last stays so if ours was not listed.
  if (folders.some(({ name }) => name === current)) setCurrentFolder(mh, current);
}

function listAsJson(mh: Mh, folders: readonly Marked[]): void {
  for (const { name, ranges } of folders) {
    const messages = [...MessageSet.parse(ranges).within(readFolder(mh, name).messages)];
    if (messages.length === 0) continue;
    const current = name === currentFolder(mh);
    mh.stdout.line(jsonLine({ folder: name, count: messages.length, messages, current }));
  }
}

function list(mh: Mh, folders: readonly Marked[]): void {
  const current = currentFolder(mh);
  const found = folders.filter(hasMarks);
  const measured = [...found, ...folders.filter(({ name }) => name === current)];
  const width = widest(measured, ({ name }) => byteLength(name));
  const start = (name: string, count: number): string =>
    `${padBytes(name, width)} ${String(count).padStart(COUNT_WIDTH)}.`;
  for (const { name, count, ranges } of found) {
    mh.stdout.line(`${start(name, count)}${name === current ? "*" : " "} ${ranges}`);
  }
  const total = folders.reduce((sum, { count }) => sum + count, 0);
  mh.stdout.line(start(" total", total));
}

/** Asking the index which messages are worth reading. It only rules out: the files decide. */
import { byteStrings } from "../../message/lines.ts";
import { chunksOf, type Source, withSource } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { indexPath } from "../../store/cache/index-notes.ts";
import { MessageSet } from "../../store/sequences/message-set.ts";
import type { Selection } from "../../store/sequences/selection.ts";
import { describeError, errorCode, ignoringSystemErrors, MhError } from "../../system/errors.ts";
import { exists } from "../../system/files.ts";
import { type LockedFile, tryOpenLocked } from "../../system/lock.ts";
import { Progress } from "../../system/terminal/progress.ts";
import { someLines } from "../pattern/matcher.ts";
import { Catalog } from "./catalog.ts";
import { isIndexed, Mapper, UNKNOWN } from "./maps.ts";
import { markEntries, type Marking, MET } from "./marks.ts";
import type { Need } from "./needs.ts";
import { Damage } from "./segment.ts";
import { LOCK, Writer } from "./writer.ts";

/** A smaller share of a folder is read in less time than a look at each file might take. */
const LEAST_SHARE = 1 / 20;

/** Gives the same selections, each without messages that cannot meet the need. */
export type Narrower = (need: Need) => readonly Selection[];

interface Mapped {
  catalog: Catalog;
  /** For each selection that the index covers, the entries of its folder. */
  entries: (Int32Array | undefined)[];
}

/** Where there is no index that can be used, it leaves every message in. */
export function narrowerFor(mh: Mh, selections: readonly Selection[]): Narrower {
  let isUsable = exists(indexPath(mh));
  let mapped: Mapped | undefined;
  return (need) => {
    if (!need || !isUsable) return selections;
    try {
      const { catalog, entries } = (mapped ??= bringUpToDate(mh, selections));
      const marking = markEntries(catalog, need);
      return selections.map((selection, at) => marked(selection, entries[at], marking));
    } catch (error) {
      if (!(error instanceof Damage || error instanceof MhError || errorCode(error))) throw error;
      isUsable = false;
      const problem = error instanceof Damage ? `the index ${error.message}` : describeError(error);
      if (mh.stderr.isTerminal) mh.warn(`${problem}, so every message is read; run "mmh index"`);
      return selections;
    }
  };
}

/** New messages are added on the way, unless another process is writing or nothing can be written. */
function bringUpToDate(mh: Mh, selections: readonly Selection[]): Mapped {
  const catalog = Catalog.read(mh);
  const progress = new Progress(mh, {});
  let writing: { lock?: LockedFile; writer?: Writer } | undefined;
  const startWriting = (): NonNullable<typeof writing> => {
    const lock = ignoringSystemErrors(() => tryOpenLocked(indexPath(mh, "lock"), LOCK));
    return { lock, writer: lock && catalog.isCurrent ? new Writer(mh, catalog) : undefined };
  };
  try {
    const mapper = new Mapper(mh, catalog, progress, () => (writing ??= startWriting()).writer);
    const entries = selections.map(({ folder, messages }) => {
      const isWorthIt = messages.size >= LEAST_SHARE * folder.messages.size;
      return isWorthIt && isIndexed(mh, folder) ? mapper.entriesOf(folder) : undefined;
    });
    writing?.writer?.flush();
    mapper.save();
    return { catalog, entries };
  } finally {
    progress.clear();
    writing?.lock?.release();
  }
}

function marked(
  selection: Selection,
  entries: Int32Array | undefined,
  { marks, inBase64 }: Marking,
): Selection {
  if (!entries) return selection;
  const { folder, messages } = selection;
  const numbers = folder.messages.toArray();
  const kept: number[] = [];
  for (let at = 0; at < entries.length; at++) {
    const entry = entries[at] ?? UNKNOWN;
    const mark = entry === UNKNOWN ? MET : marks[entry];
    if (!mark) continue;
    const number = numbers[at] ?? 0;
    if (!messages.has(number)) continue;
    if (mark === MET || mayHold(folder.pathOf(number), inBase64)) kept.push(number);
  }
  return { folder, messages: MessageSet.of(kept) };
}

/** To run through a message's bytes is much less than a search would do, which takes it apart. */
function mayHold(path: string, finder: RegExp): boolean {
  const holds = (source: Source): boolean =>
    someLines(byteStrings(chunksOf(source)), (lines) => finder.test(lines));
  return ignoringSystemErrors(() => withSource(path, holds)) ?? true;
}

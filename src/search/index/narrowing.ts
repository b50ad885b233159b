/** Asking the index which messages are worth reading. It only rules out: the files decide. */
import type { Mh } from "../../profile/mh.ts";
import { indexPath } from "../../store/cache/index-notes.ts";
import { MessageSet } from "../../store/sequences/message-set.ts";
import type { Selection } from "../../store/sequences/selection.ts";
import { describeError, errorCode, ignoringSystemErrors, MhError } from "../../system/errors.ts";
import { exists } from "../../system/files.ts";
import { type LockedFile, tryOpenLocked } from "../../system/lock.ts";
import { Progress } from "../../system/terminal/progress.ts";
import { Catalog } from "./catalog.ts";
import { UNREAD } from "./entry.ts";
import { isIndexed, Mapper, UNKNOWN } from "./maps.ts";
import { type Need, wholeWord } from "./needs.ts";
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
      const marks = new Uint8Array(catalog.entries);
      for (const each of [need, wholeWord("flag", UNREAD)]) mark(catalog, each, marks);
      return selections.map((selection, at) => marked(selection, entries[at], marks));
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

/** Sets the mark of each entry that has what is needed. */
function mark(catalog: Catalog, need: NonNullable<Need>, marks: Uint8Array): void {
  switch (need.kind) {
    case "or":
      for (const each of need.needs) mark(catalog, each, marks);
      break;
    case "and": {
      const common = new Uint8Array(marks.length).fill(1);
      for (const each of need.needs) {
        const own = new Uint8Array(marks.length);
        mark(catalog, each, own);
        for (let at = 0; at < own.length; at++) if (!own[at]) common[at] = 0;
      }
      for (let at = -1; (at = common.indexOf(1, at + 1)) >= 0;) marks[at] = 1;
      break;
    }
    case "fragment":
      for (const [segment, first] of catalog.placed()) {
        segment.find(need, (entry) => (marks[first + entry] = 1));
      }
      break;
    default:
      catalog.column("clock").forEach((clock, entry) => {
        const isOutside = need.kind === "after" ? clock <= need.clock : clock >= need.clock;
        if (!isOutside) marks[entry] = 1;
      });
  }
}

function marked(
  selection: Selection,
  entries: Int32Array | undefined,
  marks: Uint8Array,
): Selection {
  if (!entries) return selection;
  const { folder, messages } = selection;
  const numbers = folder.messages.toArray();
  const kept: number[] = [];
  for (let at = 0; at < entries.length; at++) {
    const entry = entries[at] ?? UNKNOWN;
    if (entry === UNKNOWN || marks[entry]) kept.push(numbers[at] ?? 0);
  }
  return { folder, messages: messages.within(MessageSet.of(kept)) };
}

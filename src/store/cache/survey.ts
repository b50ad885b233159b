/** The figures of many folders, at the price of two stats each. One cache file holds them all. */
import { parseEntries } from "../../profile/entries.ts";
import type { Mh } from "../../profile/mh.ts";
import { tolerating } from "../../system/errors.ts";
import { stat } from "../../system/files.ts";
import type { Folder } from "../folders/folder.ts";
import { folderPath } from "../folders/names.ts";
import { finishInterruptedWork } from "../folders/open.ts";
import { tryReadFolder, UNREADABLE } from "../folders/tree.ts";
import { MessageSet } from "../sequences/message-set.ts";
import { foldersWithPrivate } from "../sequences/private-sequences.ts";
import { sequenceFileName } from "../sequences/sequence-file.ts";
import {
  hasTrustedTimes,
  isSameStamp,
  isSettled,
  readCache,
  type Stamp,
  stampOf,
  writeCache,
} from "./cache-files.ts";

/** Fewer messages than this are listed in less time than the cache takes to write. */
const FEWEST_MESSAGES = 2000;
/** Locking and reading a folder takes as long as listing this many messages. */
const COST_OF_A_FOLDER = 100;

export interface Figures {
  count: number;
  /** Each of these is 0 if there is none. */
  low: number;
  high: number;
  cur: number;
  hasOthers: boolean;
  subfolders: readonly string[];
  links: readonly string[];
  sequences: readonly [name: string, count: number, isPrivate: boolean][];
  /** The lines of the sequence file, unchecked against the messages, as `new` shows them. */
  lines: readonly [name: string, ranges: string, count: number][];
}

type Entry = [name: string, directory: Stamp, sequenceFile: Stamp, figures: Figures];

/** Gives `use` a function for the figures of a folder, which is undefined if that cannot be read. */
export function withSurvey<T>(
  mh: Mh,
  use: (figuresOf: (name: string) => Figures | undefined) => T,
): T {
  finishInterruptedWork(mh);
  const now = mh.now().getTime();
  const fileName = sequenceFileName(mh);
  const cacheName = [
    "survey",
    mh.dialect.name,
    stat(mh.root)?.ino,
    encodeURIComponent(fileName ?? ""),
  ].join("-");
  const stored = (readCache(mh, cacheName) ?? []) as Entry[];
  const entries = new Map(stored.map((entry) => [entry[0], entry]));
  const havePrivate = new Set(foldersWithPrivate(mh.context.entries));
  const seen = new Map<string, Figures | undefined>();
  let listed = 0;

  const survey = (name: string): Figures | undefined => {
    const path = folderPath(mh, name);
    const directory = stat(path);
    const file = fileName ? stat(`${path}/${fileName}`) : undefined;
    const known = havePrivate.has(path) ? undefined : entries.get(name);
    if (
      known &&
      isSameStamp(known[1], stampOf(directory)) &&
      isSameStamp(known[2], stampOf(file))
    ) {
      return known[3];
    }
    entries.delete(name);
    const folder = tryReadFolder(mh, name);
    if (!folder) return undefined;
    const figures = figuresOf(folder);
    const isLasting = folder.listing.isStable && !folder.isDamaged && !havePrivate.has(path);
    if (isLasting && isSettled(directory, now) && isSettled(file, now) && hasTrustedTimes(path)) {
      entries.set(name, [name, stampOf(directory), stampOf(file), figures]);
      listed += figures.count + COST_OF_A_FOLDER;
    }
    return figures;
  };

  const result = use((name) => {
    if (!seen.has(name))
      seen.set(
        name,
        tolerating(UNREADABLE, () => survey(name)),
      );
    return seen.get(name);
  });
  if (listed >= FEWEST_MESSAGES) writeCache(mh, cacheName, [...entries.values()]);
  return result;
}

export function figuresOf({ messages, sequences, listing, stored }: Folder): Figures {
  return {
    count: messages.size,
    low: messages.first,
    high: messages.last,
    cur: sequences.cur,
    hasOthers: listing.hasOthers,
    subfolders: listing.subfolders,
    links: listing.links,
    sequences: sequences.names.map((name) => [
      name,
      sequences.get(name).within(messages).size,
      sequences.isPrivate(name),
    ]),
    lines: parseEntries(stored.public, () => undefined).map(({ name, value }) => [
      name,
      value,
      MessageSet.parse(value).size,
    ]),
  };
}

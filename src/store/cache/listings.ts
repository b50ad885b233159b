/** Listing a directory is slower in Node than in C, so the listing of each large folder is kept. */
import type { Mh } from "../../profile/mh.ts";
import { stat } from "../../system/files.ts";
import { listDirectory, type Listing } from "../folders/directory.ts";
import { MessageSet } from "../sequences/message-set.ts";
import {
  hasTrustedTimes,
  isSameStamp,
  isSettled,
  readCache,
  type Stamp,
  stampOf,
  writeCache,
} from "./cache-files.ts";

const FEWEST_MESSAGES = 2000;

interface Entry {
  stamp: Stamp;
  messages: string;
  backups?: string;
  subfolders: readonly string[];
  hasOthers: boolean;
  hidden: readonly string[];
}

export function listFolder(mh: Mh, path: string): Listing {
  const now = mh.now().getTime();
  const stats = stat(path);
  if (!stats) return listDirectory(path);

  const name = `folder-${stats.dev}-${stats.ino}`;
  const stamp = stampOf(stats);
  const known = readCache(mh, name) as Entry | undefined;
  if (known && isSameStamp(known.stamp, stamp)) {
    return {
      ...known,
      messages: MessageSet.parse(known.messages),
      backups: known.backups === undefined ? undefined : MessageSet.parse(known.backups),
      links: [],
      scratch: [],
      isStable: true,
    };
  }

  const listing = listDirectory(path);
  const { messages, subfolders, hasOthers, hidden, isStable } = listing;
  if (
    messages.size >= FEWEST_MESSAGES &&
    isStable &&
    isSettled(stats, now) &&
    hasTrustedTimes(path)
  ) {
    writeCache(mh, name, {
      stamp,
      messages: messages.toString(),
      backups: listing.backups?.toString(),
      subfolders,
      hasOthers,
      hidden,
    } satisfies Entry);
  }
  return listing;
}

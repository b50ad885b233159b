/** Reading folders. To alter one, see change.ts. */
import type { Mh } from "../../profile/mh.ts";
import { describeError } from "../../system/errors.ts";
import { below } from "../../system/files.ts";
import { hasPendingPlan } from "../journal/journal.ts";
import { withStoreLock } from "../journal/store-lock.ts";
import { abandonedAmong, discard } from "../scratch.ts";
import { SequenceFiles } from "../sequences/sequence-file.ts";
import { Folder } from "./folder.ts";

/** Reads a folder, after completing whatever an interrupted command left undone. Holds no lock. */
export function readFolder(mh: Mh, name: string): Folder {
  finishInterruptedWork(mh);
  const files = new SequenceFiles(mh);
  let folder: Folder;
  try {
    folder = new Folder(mh, name, files, "read");
  } finally {
    files.release();
  }
  const abandoned = abandonedFiles(folder);
  if (abandoned.length > 0) tidy(mh, () => discard(abandoned));
  return folder;
}

export function finishInterruptedWork(mh: Mh): void {
  if (hasPendingPlan(mh)) tidy(mh, () => undefined);
}

/** The scratch files that killed commands left. Remove them only under the store's lock. */
export function abandonedFiles({ path, listing }: Folder): string[] {
  return abandonedAmong(listing.scratch).map((name) => below(path, name));
}

/** Trouble in tidying up must not keep anyone from reading their mail. */
function tidy(mh: Mh, action: () => void): void {
  try {
    withStoreLock(mh, action);
  } catch (error) {
    mh.warn(describeError(error));
  }
}

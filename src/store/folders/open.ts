/** Reading folders. To alter one, see change.ts. */
import { type Mh, warnOnce } from "../../profile/mh.ts";
import { describeError } from "../../system/errors.ts";
import { below } from "../../system/files.ts";
import { hasPendingPlan } from "../journal/journal.ts";
import { ifStoreIsFree, isBeingChanged, withStoreLock } from "../journal/store-lock.ts";
import { abandonedAmong, discard } from "../scratch.ts";
import { type SequenceFiles, withSequenceFiles } from "../sequences/sequence-file.ts";
import { Folder } from "./folder.ts";

/** Reads a folder, after completing whatever an interrupted command left undone. Holds no lock. */
export function readFolder(mh: Mh, name: string): Folder {
  finishInterruptedWork(mh);
  const read = (files: SequenceFiles): Folder => new Folder(mh, name, files, "read");
  // A plan cannot end while we hold the sequence file, so this sees any that overlaps the reading.
  const settled = withSequenceFiles(mh, (files) => {
    const folder = read(files);
    return isBeingChanged(mh, folder.path) ? undefined : folder;
  });
  const reread = (): Folder => {
    mh.context.refresh();
    return withSequenceFiles(mh, read);
  };
  const folder = settled ?? warningOnly(mh, () => withStoreLock(mh, reread)) ?? reread();
  const abandoned = abandonedFiles(folder);
  if (abandoned.length > 0) warningOnly(mh, () => ifStoreIsFree(mh, () => discard(abandoned)));
  return folder;
}

/** A plan whose command is still alive is left to it. */
export function finishInterruptedWork(mh: Mh): void {
  if (hasPendingPlan(mh)) warningOnly(mh, () => ifStoreIsFree(mh, () => undefined));
}

/** The scratch files that killed commands left. Remove them only under the store's lock. */
export function abandonedFiles({ path, listing }: Folder): string[] {
  return abandonedAmong(listing.scratch).map((name) => below(path, name));
}

/** Trouble in tidying up must not keep anyone from reading their mail. */
function warningOnly<T>(mh: Mh, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    warnOnce(mh, describeError(error));
    return undefined;
  }
}

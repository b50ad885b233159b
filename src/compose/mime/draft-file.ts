import { basename, dirname } from "node:path";
import { buildingHabits } from "../../profile/habits/building.ts";
import type { Mh } from "../../profile/mh.ts";
import { Staging } from "../../store/staging.ts";
import { attempt } from "../../system/errors.ts";
import { below, rename } from "../../system/files.ts";

/** Puts `message` in the draft's place and the draft under its backup name, or changes nothing. */
export function replaceDraft(mh: Mh, path: string, message: Iterable<Buffer>): void {
  const directory = dirname(path);
  const { backupPrefix } = buildingHabits(mh.dialect);
  const backup = below(directory, `${backupPrefix}${basename(path)}.orig`);
  const staging = new Staging();
  try {
    const built = staging.write(directory, message, 0o600);
    // A copy, so that there is no moment at which the draft is missing.
    const original = staging.copy(path, directory);
    staging.sync();
    attempt(`unable to rename ${path} to ${backup}`, () => rename(original, backup));
    attempt(`unable to replace ${path}`, () => rename(built, path));
  } finally {
    staging.discard();
  }
}

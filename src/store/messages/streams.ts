/** Pipes and devices that are named as files. They have no size, and can be read only once. */
import type { Mh } from "../../profile/mh.ts";
import { attempt } from "../../system/errors.ts";
import { stat, withFile } from "../../system/files.ts";
import { Input } from "../../system/input.ts";
import { withTemporaryDirectory } from "../../system/temporary.ts";
import { Staging } from "../staging.ts";

export function isStream(path: string): boolean {
  const stats = attempt(`unable to read ${path}`, () => stat(path));
  return stats !== undefined && !stats.isFile() && !stats.isDirectory();
}

/** Gives `use` the same paths, but with a temporary copy in the place of each stream. */
export async function withStreamsSaved(
  mh: Mh,
  paths: readonly string[],
  use: (paths: readonly string[]) => void,
): Promise<void> {
  if (!paths.some(isStream)) {
    use(paths);
    return;
  }
  await withTemporaryDirectory(mh, (directory) => {
    const staging = new Staging();
    const save = (path: string): string =>
      attempt(`unable to read ${path}`, () =>
        withFile(path, "r", (fd) =>
          staging.write(directory, new Input(fd).chunks(), mh.profile.messageMode),
        ),
      );
    const saved = paths.map((path) => (isStream(path) ? save(path) : path));
    staging.sync();
    use(saved);
  });
}

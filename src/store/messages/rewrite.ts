import { dirname } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import { attempt, fail } from "../../system/errors.ts";
import { lstat, realPath, rename, withFile } from "../../system/files.ts";
import { syncDirectory } from "../../system/sync.ts";
import { changeStore } from "../change.ts";

interface RewriteOptions {
  /** Whether the other links to the message change with it. */
  inPlace?: boolean;
  /** Whether the old content stays as `,N`. Not with `inPlace`. */
  backUp?: boolean;
  keepTimes?: boolean;
}

/** Replaces a message with what `edit` makes of the open file. A crash leaves the old or the new. */
export function rewriteMessage(
  mh: Mh,
  messagePath: string,
  edit: (fd: number) => Iterable<Uint8Array>,
  { inPlace = false, backUp = false, keepTimes = false }: RewriteOptions = {},
): void {
  if (backUp) changeStore(mh, (change) => change.backUp(messagePath, { keep: true }));
  attempt(`unable to rewrite ${messagePath}`, () =>
    changeStore(mh, (change) => {
      const path = inPlace ? realPath(messagePath) : messagePath;
      const old = lstat(path) ?? fail(`${path} doesn't exist`);
      const mode = old.isFile() ? old.mode & 0o777 : mh.profile.messageMode;
      const staged = withFile(path, "r", (fd) =>
        change.staging.write(dirname(path), edit(fd), mode, keepTimes ? old : undefined),
      );
      change.direct.push({ kind: "rewritten", path });
      if (inPlace && old.nlink > 1) {
        change.overwrite(path, staged);
        return;
      }

      // With no other name to keep in step, one rename does it all.
      change.staging.sync();
      rename(staged, path);
      syncDirectory(dirname(path));
    }),
  );
}

/** Giving a file new content where the old must be kept in some way other than as `,N`. */
import { dirname } from "node:path";
import { attempt } from "../../system/errors.ts";
import { rename } from "../../system/files.ts";
import { syncDirectory } from "../../system/sync.ts";
import { Staging } from "../staging.ts";

/**
 * Puts `content` on the disk, lets `disposeOfOld` do its work, and only then gives `content` the
 * name `path`. If either fails, `path` is not touched.
 */
export async function replaceWhole(
  path: string,
  content: Iterable<Uint8Array>,
  mode: number,
  disposeOfOld?: (staging: Staging) => unknown,
): Promise<void> {
  const staging = new Staging();
  try {
    const staged = staging.write(dirname(path), content, mode);
    staging.sync();
    await disposeOfOld?.(staging);
    attempt(`unable to replace ${path}`, () => rename(staged, path));
    syncDirectory(dirname(path));
  } finally {
    staging.discard();
  }
}

/** The old content is copied to `backup`, so there is no moment at which `path` is missing. */
export function replaceWithBackup(
  path: string,
  content: Iterable<Uint8Array>,
  backup: string,
): Promise<void> {
  return replaceWhole(path, content, 0o600, (staging) => {
    const copy = staging.copy(path, dirname(backup));
    staging.sync();
    attempt(`unable to rename ${path} to ${backup}`, () => rename(copy, backup));
  });
}

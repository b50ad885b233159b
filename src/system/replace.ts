/**
 * A killed `replaceFile` leaves `name.123456` behind, and users have files so named of their own.
 * A marker made beforehand tells them apart. Hold a lock on the file to replace it or to tidy.
 */
import { basename, dirname } from "node:path";
import { FORBIDDEN, tolerating } from "./errors.ts";
import {
  below,
  exists,
  lstat,
  readDirectory,
  realPath,
  replaceFile,
  unlinkIfPresent,
  withFile,
} from "./files.ts";

const LONGEST_WRITE_MS = 5000;

function markerOf(path: string): string {
  return below(dirname(path), `.${basename(path)}.mmh-replacing`);
}

export function replaceTidily(path: string, content: string): void {
  tidyReplacement(path);
  withFile(markerOf(path), "wx", () => undefined);
  try {
    replaceFile(path, content);
  } finally {
    tolerating(["EIO", "ENOSPC", ...FORBIDDEN], () => unlinkIfPresent(markerOf(path)));
  }
}

export function isReplacementUnfinished(path: string): boolean {
  return exists(markerOf(path));
}

export function tidyReplacement(path: string): void {
  const marker = lstat(markerOf(path));
  if (!marker) return;
  const target = realPath(path);
  for (const { name } of readDirectory(dirname(target))) {
    const candidate = below(dirname(target), name);
    if (!candidate.startsWith(target) || !/^\.\d+$/.test(candidate.slice(target.length))) continue;
    const delay = (lstat(candidate)?.ctimeMs ?? 0) - marker.ctimeMs;
    if (delay >= 0 && delay < LONGEST_WRITE_MS) unlinkIfPresent(candidate);
  }
  unlinkIfPresent(markerOf(path));
}

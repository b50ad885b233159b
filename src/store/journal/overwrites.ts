import { fstatSync, fsyncSync, ftruncateSync, futimesSync } from "node:fs";
import { dirname } from "node:path";
import { attempt } from "../../system/errors.ts";
import { exists, readChunks, withFile, writeAll } from "../../system/files.ts";
import type { Overwrite } from "./plan.ts";

/** Grows the message to its new length, so that a full disk is met before any byte is replaced. */
export function makeRoom(overwrite: Overwrite): void {
  withBoth(overwrite, (source, target) => {
    const { size } = fstatSync(target);
    try {
      copyFrom(source, target, size);
    } catch (error) {
      ftruncateSync(target, size);
      throw error;
    }
  });
}

export function applyOverwrite(overwrite: Overwrite): void {
  // They are missing only if the user has since removed the folder.
  if (!exists(overwrite.source) || !exists(overwrite.target)) return;
  withBoth(overwrite, (source, target) => {
    const { size, atimeMs, mtimeMs } = fstatSync(source);
    copyFrom(source, target, 0);
    ftruncateSync(target, size);
    futimesSync(target, atimeMs / 1000, mtimeMs / 1000);
    fsyncSync(target);
  });
}

function withBoth(paths: Overwrite, use: (source: number, target: number) => void): void {
  attempt(`unable to rewrite a message in ${dirname(paths.target)}`, () =>
    withFile(paths.source, "r", (source) =>
      withFile(paths.target, "r+", (target) => use(source, target)),
    ),
  );
}

function copyFrom(source: number, target: number, start: number): void {
  let position = start;
  for (const chunk of readChunks(source, start)) {
    writeAll(target, chunk, position);
    position += chunk.length;
  }
}

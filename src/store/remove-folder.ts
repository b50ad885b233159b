import { constants } from "node:fs";
import type { Mh } from "../profile/mh.ts";
import { attempt, describeError, explained } from "../system/errors.ts";
import { allows, below, readDirectory, removeDirectory, unlink } from "../system/files.ts";
import { folderPath } from "./folder-names.ts";
import { runHook } from "./hooks.ts";
import { withStoreLock } from "./journal/store-lock.ts";
import { isMhFile } from "./listing.ts";
import { messageNumber } from "./message-set.ts";
import { privateSequences, withPrivateSequences } from "./private-sequences.ts";

/** Deletes a folder's messages and MH's own files, then the folder. False if it had to stay. */
export function removeFolder(mh: Mh, name: string): boolean {
  const path = folderPath(mh, name);
  const isReadable = allows(path, constants.X_OK | constants.R_OK);
  if (!isReadable || !allows(path, constants.W_OK) || !allows(`${path}/..`, constants.W_OK)) {
    return dereference(mh, name, isReadable ? "read-only" : "unreadable");
  }
  runHook(mh, "del-hook", [[path]]);
  return withStoreLock(mh, () => {
    const entries = attempt(`unable to read folder +${name}`, () => readDirectory(path));
    const left = entries.filter((entry) => {
      const isOurs = isMhFile(entry.name) || messageNumber(entry.name) !== undefined;
      if (isOurs && !entry.isDirectory())
        return !tried(mh, "unlink", below(path, entry.name), unlink);
      mh.warn(`file "${name}/${entry.name}" not deleted, continuing...`);
      return true;
    });
    forgetPrivateSequences(mh, path);
    const isGone = left.length === 0 && tried(mh, "remove directory", path, removeDirectory);
    if (!isGone) mh.warn(`folder +${name} not removed`);
    return isGone;
  });
}

function tried(mh: Mh, verb: string, path: string, action: (path: string) => void): boolean {
  try {
    action(path);
    return true;
  } catch (error) {
    mh.warn(`${describeError(explained(`unable to ${verb} ${path}`, error))}, continuing...`);
    return false;
  }
}

/** All that can go of somebody else's folder is what the context remembers of it. */
function dereference(mh: Mh, name: string, kind: string): boolean {
  const path = folderPath(mh, name);
  const isKnown = privateSequences(mh.context.entries, path) !== "";
  if (isKnown) {
    forgetPrivateSequences(mh, path);
    mh.stdout.line(`[+${name} de-referenced]`);
  } else {
    mh.warn(`you have no profile entry for the ${kind} folder +${name}`);
  }
  return isKnown;
}

function forgetPrivateSequences(mh: Mh, path: string): void {
  if (privateSequences(mh.context.entries, path) === "") return;
  mh.context.edit((entries) => withPrivateSequences(entries, path, ""));
}

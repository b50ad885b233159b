import { constants } from "node:fs";
import { resolve } from "node:path";
import type { Mh } from "../../profile/mh.ts";
import {
  attempt,
  describeError,
  explained,
  fail,
  ignoringSystemErrors,
} from "../../system/errors.ts";
import {
  allows,
  below,
  readDirectory,
  realPath,
  removeDirectory,
  unlink,
} from "../../system/files.ts";
import { withProgress } from "../../system/terminal/progress.ts";
import { byBytes } from "../../system/text.ts";
import { announce } from "../changes.ts";
import { withStoreLock } from "../journal/store-lock.ts";
import { messageNumber } from "../sequences/message-set.ts";
import { privateSequences, withPrivateSequences } from "../sequences/private-sequences.ts";
import { isMhFile } from "./directory.ts";
import { folderPath } from "./names.ts";

/** Deletes a folder's messages and MH's own files, then the folder. False if it had to stay. */
export function removeFolder(mh: Mh, name: string): boolean {
  const path = folderPath(mh, name);
  const isReadable = allows(path, constants.X_OK | constants.R_OK);
  if (!isReadable || !allows(path, constants.W_OK) || !allows(`${path}/..`, constants.W_OK)) {
    return dereference(mh, name, isReadable ? "read-only" : "unreadable");
  }
  announce(mh, () => [{ kind: "leaving", path }]);
  return withStoreLock(mh, () => {
    const entries = attempt(`unable to read folder +${name}`, () => readDirectory(path));
    // Node lists a directory in this order, but the stand-alone runtime does not.
    entries.sort((a, b) => byBytes(a.name, b.name));
    const isEmptied = Array.from(withProgress(mh, entries), (entry) =>
      removeEntry(mh, name, entry.name, entry.isDirectory()),
    ).every(Boolean);
    forgetPrivateSequences(mh, path);
    const isGone = isEmptied && tried(mh, "remove directory", path, removeDirectory);
    if (!isGone) mh.warn(`folder +${name} not removed`);
    return isGone;
  });
}

/** Dot files go with a folder, so these must never be taken for one: the home has the user's own. */
export function checkRemovable(mh: Mh, name: string): void {
  const real = (path: string): string =>
    ignoringSystemErrors(() => realPath(path)) ?? resolve(path);
  const path = real(folderPath(mh, name));
  if (path === real(mh.cwd)) fail("sorry, you can't remove the current working directory");
  if (below(real(mh.root), "").startsWith(below(path, ""))) {
    fail("sorry, you can't remove the directory that holds your mail");
  }
  if (path === real(mh.home)) fail("sorry, you can't remove your home directory");
}

function removeEntry(mh: Mh, folder: string, name: string, isDirectory: boolean): boolean {
  if (!isDirectory && (isMhFile(name) || messageNumber(name) !== undefined)) {
    return tried(mh, "unlink", below(folderPath(mh, folder), name), unlink);
  }
  mh.warn(`file "${folder}/${name}" not deleted, continuing...`);
  return false;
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

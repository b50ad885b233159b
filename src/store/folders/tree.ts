/** Finding many folders: those below another, those that match a glob, and other people's. */
import { folderHabits } from "../../profile/habits/folders.ts";
import type { Mh } from "../../profile/mh.ts";
import { fail, FORBIDDEN, MISSING, tolerating } from "../../system/errors.ts";
import { below, exists, realPath } from "../../system/files.ts";
import { globMatcher, isGlob } from "../../system/patterns.ts";
import { listFolder } from "../cache/listings.ts";
import { foldersWithPrivate } from "../sequences/private-sequences.ts";
import type { Listing } from "./directory.ts";
import type { Folder } from "./folder.ts";
import { folderPath, nameOfPath } from "./names.ts";
import { readFolder } from "./open.ts";

/** The mail root, as a folder's name. */
export const ROOT = "";

/** The directories in which we keep our own files. */
const OUR_STATE = /^\.mmh-(?:journal|sync|taken)$/;

export const UNREADABLE = [...MISSING, ...FORBIDDEN, "ELOOP"];

export interface Walk {
  /** How many levels to go down: 1 for the subfolders, Infinity for all. */
  depth: number;
  /** Whether to leave out dot directories and not go down symbolic links, as `flist` does. */
  isPlain?: boolean;
  /** Lists a folder below the root, where the caller has a quicker way. */
  list?: (name: string) => Pick<Listing, "subfolders" | "links"> | undefined;
}

/** The folders below `name`, each followed by its own, in the order of `folders`. */
export function foldersBelow(mh: Mh, name: string, walk: Walk): string[] {
  const visit = (parent: string, depth: number, ancestors: readonly string[]): string[] => {
    if (depth === 0) return [];
    const listing = walk.list && parent !== ROOT ? walk.list(parent) : tryListing(mh, parent);
    if (!listing || listing.subfolders.length === 0) return [];
    const place = realPath(folderPath(mh, parent));
    // A link may lead back up the tree.
    if (ancestors.includes(place)) return [];

    return listing.subfolders
      .filter((child) => !OUR_STATE.test(child) && !(walk.isPlain && child.startsWith(".")))
      .flatMap((child) => {
        const childName = parent === ROOT ? child : below(parent, child);
        const stops = walk.isPlain && listing.links.includes(child);
        return [childName, ...visit(childName, stops ? 0 : depth - 1, [...ancestors, place])];
      });
  };
  return visit(name, walk.depth, []);
}

function tryListing(mh: Mh, name: string): Listing | undefined {
  return tolerating(UNREADABLE, () => listFolder(mh, folderPath(mh, name)));
}

/** Gives undefined for a folder that the system will not let us read. */
export function tryReadFolder(mh: Mh, name: string): Folder | undefined {
  return tolerating(UNREADABLE, () => readFolder(mh, name));
}

/** Whether `name` is a pattern. The name of a folder that exists is never one. */
export function isFolderGlob(mh: Mh, name: string): boolean {
  return isGlob(name) && !exists(folderPath(mh, name));
}

/** The folders that a glob such as `lists/*` matches, or else just `name`. */
export function expandFolderGlob(mh: Mh, name: string): string[] {
  if (!isFolderGlob(mh, name)) return [name];
  const parts = name.split("/");
  const fixed = parts.findIndex(isGlob);
  const base = parts.slice(0, fixed).join("/") || (name.startsWith("/") ? "/" : ROOT);
  const depth = name.includes("**") ? Infinity : parts.length - fixed;
  const matches = foldersBelow(mh, base, { depth }).filter(globMatcher(name));
  return matches.length > 0 ? matches : fail(`no folders match +${name}`);
}

/** The read-only folders that the user has visited: those whose cur is in the context. */
export function readOnlyFolders(mh: Mh): string[] {
  const paths = foldersWithPrivate(mh.context.entries, mh.dialect.reservedNames.cur);
  const { listsPrivateFoldersTwice } = folderHabits(mh.dialect);
  return paths.filter((path) => listsPrivateFoldersTwice || nameOfPath(mh, path) === path);
}

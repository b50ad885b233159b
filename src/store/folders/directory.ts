import { below, isDirectory, readDirectory } from "../../system/files.ts";
import { sortedByBytes } from "../../system/text.ts";
import { isScratchName } from "../scratch.ts";
import { messageNumber, MessageSet } from "../sequences/message-set.ts";

/** Backups and our temporary files. */
const OWN_FILE = /^(?:,|\.mmh-)/;

/** What is in a folder's directory. */
export interface Listing {
  messages: MessageSet;
  /** Directories and links to them, sorted. One with a number for a name is still no message. */
  subfolders: readonly string[];
  /** Those of the subfolders that are symbolic links. */
  links: readonly string[];
  /** Whether it holds anything but messages, backups and dot files. */
  hasOthers: boolean;
  /** The other dot files, and `@`. Which of them count depends on the dialect and the profile. */
  hidden: readonly string[];
  /** The numbers that have a backup, `,N`. Unknown in a listing that an earlier release has cached. */
  backups?: MessageSet;
  /** Our own temporary files. */
  scratch: readonly string[];
  /** Whether it stays right for as long as the directory is unchanged. A link's target may come and go. */
  isStable: boolean;
}

export function listDirectory(path: string): Listing {
  const numbers: number[] = [];
  const backups: number[] = [];
  const subfolders: string[] = [];
  const links: string[] = [];
  const scratch: string[] = [];
  const hidden: string[] = [];
  let hasOthers = false;
  let hasLinks = false;

  for (const entry of readDirectory(path)) {
    const { name } = entry;
    hasLinks ||= entry.isSymbolicLink();
    const isLinkedFolder = entry.isSymbolicLink() && isDirectory(below(path, name));
    const isFolder = isLinkedFolder || entry.isDirectory();
    const number = isFolder ? undefined : messageNumber(name);
    if (number !== undefined) {
      numbers.push(number);
      continue;
    }
    const backup = name.startsWith(",") && messageNumber(name.slice(1));
    if (backup) backups.push(backup);
    if (isFolder) subfolders.push(name);
    else if (isScratchName(name)) scratch.push(name);
    if (isLinkedFolder) links.push(name);
    if (!isMhFile(name)) hasOthers = true;
    else if (!OWN_FILE.test(name)) hidden.push(name);
  }
  const isStable = !hasLinks && scratch.length === 0;
  return {
    messages: MessageSet.of(numbers),
    backups: MessageSet.of(backups),
    subfolders: sortedByBytes(subfolders),
    links,
    hasOthers,
    hidden,
    scratch,
    isStable,
  };
}

/** Dot files, backups, and the link `@` that `repl` makes to the message being answered. */
export function isMhFile(name: string): boolean {
  return name.startsWith(".") || name.startsWith(",") || name === "@";
}

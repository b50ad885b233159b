/** Finds the files of mail below a path, as other programs lay them out, and the folder of each. */
import { basename, dirname } from "node:path";
import { recognizeMailbox } from "../../message/mbox.ts";
import { withSource } from "../../message/source.ts";
import { attempt, fail } from "../../system/errors.ts";
import { isNewFile, below, isDirectory, readDirectory, stat } from "../../system/files.ts";
import { byBytes } from "../../system/text.ts";
import { partsOfMaildirName } from "./maildir-names.ts";
import type { Outcome } from "./outcome.ts";

export interface MailFile {
  path: string;
  size: number;
  time: number;
  /** An `archive` is a mailbox that its program wrote for others to read, with no word on flags. */
  kind: "maildir" | "message" | "mailbox" | "archive";
  /** The names of its folder, from the top down, as the other program has them. */
  folder: readonly string[];
}

export interface FoundMail {
  files: MailFile[];
  /** Those of Maildirs and mailboxes, which may be empty. */
  folders: (readonly string[])[];
}

const MAILDIR_PARTS = ["cur", "new", "tmp"];
const MESSAGE_FILE = /\.emlx?$/i;
const APPLE_MAILBOX = /\.(?:imap)?mbox$/i;
/** What names a folder's file, or Thunderbird's directory for its subfolders. */
const FOLDER_SUFFIX = /\.(?:(?:imap)?mbox|mbx|sbd)$/i;
/** The copies that Thunderbird makes for the desktop's search. */
const SEARCH_COPIES = /\.mozmsgs$/;

export function findMail(top: string, outcome: Outcome): FoundMail {
  const found: FoundMail = { files: [], folders: [] };
  const isNew = isNewFile([]);
  const described = (
    path: string,
    kind: MailFile["kind"],
    folder: readonly string[],
  ): MailFile[] => {
    const stats = stat(path);
    return stats?.isFile() && stats.size > 0
      ? [{ path, size: stats.size, time: stats.mtimeMs, kind, folder }]
      : [];
  };

  const visitFile = (path: string, folder: readonly string[], names: readonly string[]): void => {
    const name = basename(path);
    const stats = stat(path);
    if (!stats?.isFile() || name.startsWith(".")) return;
    if (MESSAGE_FILE.test(name)) found.files.push(...described(path, "message", folder));
    // Thunderbird's index is the only sign of an empty folder.
    else if (stats.size > 0 ? isMailbox(path) : names.includes(`${name}.msf`)) {
      const isApple = name === "mbox";
      const own = isApple ? folder : [...folder, name.replace(FOLDER_SUFFIX, "")];
      found.files.push(...described(path, isApple ? "archive" : "mailbox", own));
      if (stats.size === 0) found.folders.push(own);
    }
  };

  const visit = (directory: string, folder: readonly string[], isApple: boolean): void => {
    if (!isNew(directory)) return;
    const names = namesIn(directory);
    const parts = ["cur", "new"].map((name) => below(directory, name)).filter(isMaildirPart);
    const isMaildir = parts.length > 0;
    if (isMaildir) {
      const paths = parts.flatMap((part) =>
        namesIn(part).flatMap((name) => (name.startsWith(".") ? [] : below(part, name))),
      );
      for (const file of inOrder(paths.flatMap((path) => described(path, "maildir", folder))))
        found.files.push(file);
      found.folders.push(folder);
    }
    for (const name of names.filter((each) => !(isMaildir && MAILDIR_PARTS.includes(each)))) {
      const path = below(directory, name);
      outcome.guarded(path, () => {
        if (!isDirectory(path)) visitFile(path, folder, names);
        else if (name.startsWith(".")) {
          if (isDirectory(below(path, "cur")) || isDirectory(below(path, "new")))
            visit(path, [...folder, ...partsOfMaildirName(name)], false);
        } else if (isApple && !APPLE_MAILBOX.test(name)) {
          // Within a mailbox, Apple Mail spreads the messages over directories of its own.
          if (name !== "Attachments") visit(path, folder, true);
        } else if (!SEARCH_COPIES.test(name)) {
          visit(path, [...folder, name.replace(FOLDER_SUFFIX, "")], APPLE_MAILBOX.test(name));
        }
      });
    }
  };

  attempt(`unable to read ${top}`, () => {
    const stats = stat(top) ?? fail(`unable to read ${top}: No such file or directory`);
    if (stats.isDirectory()) visit(top, [], APPLE_MAILBOX.test(basename(top)));
    else
      found.files.push(
        ...described(
          top,
          stats.isFile() && !MESSAGE_FILE.test(top) && isMailbox(top) ? "mailbox" : "message",
          [],
        ),
      );
  });
  return found;
}

/** Archives leave out empty directories, and Thunderbird has no `new`. But a folder may be so named. */
function isMaildirPart(path: string): boolean {
  if (!isDirectory(path) || isDirectory(below(path, "cur"))) return false;
  const hasSibling = ["cur", "tmp"].some((name) => isDirectory(below(dirname(path), name)));
  return hasSibling || readDirectory(path).some(({ name }) => /^\d{9}/.test(name));
}

function isMailbox(path: string): boolean {
  return withSource(path, recognizeMailbox).format !== undefined;
}

/** With 2.eml before 10.eml. */
function namesIn(directory: string): string[] {
  return readDirectory(directory)
    .map(({ name }) => ({ name, key: name.replace(/\d+/g, (digits) => digits.padStart(20, "0")) }))
    .sort((a, b) => byBytes(a.key, b.key))
    .map(({ name }) => name);
}

/** By the time of delivery with which a name starts, which survives copying; or else by the file's. */
function inOrder(files: readonly MailFile[]): MailFile[] {
  const keyed = files.map((file) => {
    const [, seconds, micros = 0] = /\/(\d{9,10})[._](?:M(\d+))?[^/]*$/.exec(file.path) ?? [];
    return { file, key: seconds ? Number(seconds) * 1e6 + Number(micros) : file.time * 1000 };
  });
  return keyed.sort((a, b) => a.key - b.key || a.file.time - b.file.time).map(({ file }) => file);
}

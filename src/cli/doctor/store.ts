/** Looks at the store without changing it, which `readFolder` might. */
import type { Mh } from "../../profile/mh.ts";
import { listFolder } from "../../store/cache/listings.ts";
import { changeFolder } from "../../store/change.ts";
import { folderPath } from "../../store/folders/names.ts";
import { readFolder } from "../../store/folders/open.ts";
import { foldersBelow, ROOT } from "../../store/folders/tree.ts";
import { hasPendingPlan, journalPath, pendingPath } from "../../store/journal/journal.ts";
import { withStoreLock } from "../../store/journal/store-lock.ts";
import { abandonedAmong } from "../../store/scratch.ts";
import { sequenceFilePath } from "../../store/sequences/sequence-file.ts";
import { cacheDirectory } from "../../system/cache-directory.ts";
import { describeError } from "../../system/errors.ts";
import { below, chmod, exists, isDirectory, readFile, stat } from "../../system/files.ts";
import type { Finding } from "./finding.ts";
import { examineModes } from "./message-modes.ts";

/** A line that every program that shares the folders can read. */
const PLAIN_LINE = /^[^\s:]+:( +\d+(-\d+)?)* *$/;

const WRITABLE = { bits: 0o002, what: "written by anyone" };
export const READABLE = { bits: 0o077, what: "read by others" };

export function examinePermissions(mh: Mh): Finding[] {
  const open = [mh.profile.path, mh.context.path, mh.root, below(mh.home, ".maildelivery")];
  const secret = [journalPath(mh), cacheDirectory(mh), below(mh.home, ".netrc")];
  return [
    ...open.flatMap((path) => looseMode(path, WRITABLE)),
    ...secret.flatMap((path) => looseMode(path, READABLE)),
  ];
}

export function looseMode(path: string, { bits, what }: typeof WRITABLE): Finding[] {
  const stats = stat(path);
  if (!stats || stats.isCharacterDevice() || (stats.mode & bits) === 0) return [];
  const mend = (): void => chmod(path, stats.mode & 0o7777 & ~(bits | 0o020));
  return [{ problem: `loose permissions: ${path} can be ${what}`, mend }];
}

export function examineStore(mh: Mh): Finding[] {
  // With no profile, the first command makes the root.
  if (!isDirectory(mh.root) && exists(mh.profile.path)) {
    return [{ problem: `the profile's Path names ${mh.root}, which is no directory` }];
  }
  const unfinished = {
    problem: `an unfinished operation is recorded in ${pendingPath(mh)}`,
    mend: () => withStoreLock(mh, () => undefined),
  };
  const folders = foldersBelow(mh, ROOT, { depth: Infinity }).flatMap((name, _, all) => {
    try {
      return examineFolder(mh, name, all.length);
    } catch (error) {
      return { problem: `unable to read +${name}: ${describeError(error)}` };
    }
  });
  return hasPendingPlan(mh) ? [unfinished, ...folders] : folders;
}

function examineFolder(mh: Mh, name: string, folderCount: number): Finding[] {
  const path = folderPath(mh, name);
  const findings = mh.profile.folderMode & WRITABLE.bits ? [] : looseMode(path, WRITABLE);
  const { messages, scratch } = listFolder(mh, path);
  findings.push(...examineModes(mh, { name, path, messages }, folderCount));
  if (abandonedAmong(scratch).length > 0) {
    const mend = (): void => void readFolder(mh, name);
    findings.push({ problem: `an interrupted command left temporary files in +${name}`, mend });
  }

  const file = sequenceFilePath(mh, path);
  const lines = file && exists(file) ? readFile(file).toString().split("\n") : [];
  const bad = lines.findIndex(
    (line, index) => !PLAIN_LINE.test(line) && (line || index < lines.length - 1),
  );
  if (bad >= 0) {
    const mend = (): void =>
      void changeFolder(mh, name, ({ sequences }) => (sequences.isEdited = true));
    findings.push({ problem: `damaged sequence file: ${file ?? ""}, line ${bad + 1}`, mend });
  }
  return findings;
}

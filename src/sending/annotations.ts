/** Marking the messages that a sent draft answers, as `repl`, `forw` and `dist` ask by the environment. */
import type { Mh } from "../profile/mh.ts";
import type { Folder } from "../store/folders/folder.ts";
import { folderNamed } from "../store/folders/names.ts";
import { readFolder } from "../store/folders/open.ts";
import { annotate } from "../store/messages/annotate.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { describeError, fail } from "../system/errors.ts";
import { stat } from "../system/files.ts";
import { words } from "../system/text.ts";

/** The draft has been sent, so whatever goes wrong here is only a warning. */
export function annotateAnswered(mh: Mh, recipients: () => string[]): void {
  const { mhannotate: component, mhfolder, mhmessages, mhinplace, mmhidentities } = mh.env;
  if (!component || !mhfolder) return;
  const warningOnly = (action: () => void): void => {
    try {
      action();
    } catch (error) {
      mh.warn(`unable to annotate: ${describeError(error)}`);
    }
  };

  warningOnly(() => {
    const text = recipients().join("\n");
    const locate = locatorFor(readFolder(mh, folderNamed(mh, mhfolder)));
    const inodes = words(mmhidentities);
    for (const [index, number] of [...MessageSet.parse(mhmessages ?? "")].entries()) {
      warningOnly(() => {
        const path =
          locate(number, inodes[index]) ?? fail(`message ${number} is no longer in ${mhfolder}`);
        annotate(mh, path, { component, text }, { inplace: mhinplace !== "0" });
      });
    }
  });
}

/** Finds a message by its inode, since the folder may have been packed or sorted meanwhile. */
function locatorFor(folder: Folder): (number: number, inode?: string) => string | undefined {
  const inodeOf = (path: string): string => String(stat(path)?.ino);
  let pathsByInode: Map<string, string> | undefined;
  return (number, inode) => {
    const path = folder.messages.has(number) ? folder.pathOf(number) : undefined;
    if (inode === undefined || (path && inodeOf(path) === inode)) return path;
    pathsByInode ??= new Map(
      Array.from(folder.messages, (other) => [inodeOf(folder.pathOf(other)), folder.pathOf(other)]),
    );
    return pathsByInode.get(inode);
  };
}

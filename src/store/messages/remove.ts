import { messageHabits } from "../../profile/habits/messages.ts";
import type { Mh } from "../../profile/mh.ts";
import { runUserProgram } from "../../profile/procs.ts";
import { attempt, Exit } from "../../system/errors.ts";
import { unlink } from "../../system/files.ts";
import { withProgress } from "../../system/terminal/progress.ts";
import { changeFolder, changeStore } from "../change.ts";
import { announce } from "../changes.ts";
import { ensureTrash } from "../folders/create.ts";
import {
  describeSelection,
  pathsOf,
  pinned,
  type Request,
  type Selection,
  selectMessages,
  setPrevious,
} from "../sequences/selection.ts";
import { refileMessages } from "./refile.ts";

/** Keeps command lines well within what the system allows. */
const ARGUMENTS_PER_RUN = 10_000;

/** How messages leave a folder: to a backup, for good, or through a program of the user's. */
interface Removal {
  unlink?: boolean;
  /** Empty for none, whatever the profile says. */
  rmmproc?: string;
}

export function removalProgram(mh: Mh, { rmmproc }: Removal): string | undefined {
  return (rmmproc ?? mh.profile.get("rmmproc")) || undefined;
}

export async function removeMessages(mh: Mh, request: Request, removal: Removal): Promise<void> {
  const program = removalProgram(mh, removal);
  if (program) return removeThrough(mh, program, selectMessages(mh, request));

  if (!removal.unlink && messageHabits(mh.dialect).removesToTrash) {
    trash(mh, request);
    return;
  }

  const announced = announceBeforehand(mh, request);
  changeStore(mh, (change) => {
    const selection = selectMessages(mh, announced, change);
    const { folder, messages } = selection;
    if (!removal.unlink) change.allowUndo(describeSelection(mh, selection));
    setPrevious(mh, selection);
    for (const number of withProgress(mh, messages)) {
      const path = folder.pathOf(number);
      // Outside the plan, because this is how room is made on a disk too full to record one.
      if (removal.unlink) attempt(`unable to unlink ${path}`, () => unlink(path));
      else change.backUp(path, { folder });
      if (removal.unlink) change.direct.push({ kind: "removed", path });
    }
    folder.messages = folder.messages.without(messages);
  });
}

/** The del-hook needs the files, so it runs first. Gives what to remove: just what it was told of. */
function announceBeforehand(mh: Mh, request: Request): Request {
  if (!mh.profile.get("del-hook")) return request;
  const selection = selectMessages(mh, request);
  announce(mh, () => pathsOf(selection).map((path) => ({ kind: "leaving", path })));
  return pinned(selection);
}

function trash(mh: Mh, request: Request): void {
  // A bad message list must not leave a new folder behind.
  selectMessages(mh, request);
  refileMessages(mh, request, [ensureTrash(mh)], { source: "unlink" });
}

/** The program runs in the folder, with message numbers for arguments. */
export async function removeThrough(mh: Mh, program: string, selection: Selection): Promise<void> {
  const { folder, messages } = selection;
  const numbers = Array.from(messages, String);
  let status = 0;
  while (numbers.length > 0 && status === 0) {
    const batch = numbers.splice(0, ARGUMENTS_PER_RUN);
    status = await runUserProgram(mh, program, batch, { cwd: folder.path });
  }
  changeFolder(mh, folder.name, (after) => {
    setPrevious(mh, { folder: after, messages });
    // Storing them drops the marks of whatever the program removed.
    after.sequences.isEdited = true;
  });
  if (status !== 0) throw new Exit(status);
}

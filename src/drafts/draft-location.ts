/** Where drafts are: in a draft folder, or else in files of the mail root such as `draft`. */
import { constants } from "node:fs";
import { dirname } from "node:path";
import { writeChunks } from "../message/chunks.ts";
import type { Mh } from "../profile/mh.ts";
import { changeStore } from "../store/change.ts";
import { ensureFolder } from "../store/folders/create.ts";
import { folderNamed, folderPath } from "../store/folders/names.ts";
import { readFolder } from "../store/folders/open.ts";
import { claimNumbers } from "../store/messages/add.ts";
import { resolveLists } from "../store/sequences/message-list.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { rememberMessages, selectMessages } from "../store/sequences/selection.ts";
import { Staging } from "../store/staging.ts";
import { attempt, fail } from "../system/errors.ts";
import { access, below, exists, realPath, rename, stat } from "../system/files.ts";

/** What `draftFolderSwitches` say. `false` is `-nodraftfolder`. */
export interface DraftChoice {
  readonly draftfolder?: string | false;
  readonly draftmessage?: string;
}

/** A draft, which need not exist yet. */
export interface Draft {
  readonly path: string;
  /** Where it is a message of a draft folder. */
  readonly message?: { folder: string; number: number };
  /** Whether that message is there, and is to be written over. */
  readonly isReplaced?: boolean;
  /** In place of the profile's Msg-Protect. */
  readonly mode?: number;
}

/** The draft folder in force, if any: the switch's, or else the profile's. */
export function draftFolder(mh: Mh, { draftfolder }: DraftChoice = {}): string | undefined {
  const word = draftfolder ?? mh.profile.get("Draft-Folder");
  return word ? folderNamed(mh, word) : undefined;
}

/** A draft outside any folder. Its name starts from the mail root, unless with `/`, `./` or `../`. */
export function draftFile(mh: Mh, name = "draft"): string {
  return /^\.\.?\//.test(name) ? fromWorkingDirectory(mh, name) : below(mh.root, name || "draft");
}

/** The whole path of a file that the user has named, fit to be shown. */
export function fromWorkingDirectory({ cwd }: Mh, name: string): string {
  return below(cwd, name.replace(/^\.\/+/, ""));
}

/** The one draft that `choice` names. Nothing is written but a missing draft folder. */
export function locateDraft(mh: Mh, choice: DraftChoice, fallback: "cur" | "new"): Draft {
  const name = draftFolder(mh, choice);
  if (name === undefined) return { path: draftFile(mh, choice.draftmessage) };

  // Nobody is asked about a folder that the style has, and that they never named.
  const isImplied = choice.draftfolder === undefined && mh.profile.implied("Draft-Folder");
  ensureFolder(mh, name, isImplied ? true : undefined);
  const folder = readFolder(mh, name);
  const list = choice.draftmessage || mh.dialect.reservedNames[fallback];
  const chosen = resolveLists(mh, folder, [list], { allowsMissing: true });
  if (chosen.size > 1) fail("only one message draft at a time!");
  return { path: folder.pathOf(chosen.first), message: { folder: name, number: chosen.first } };
}

/** The path of the draft to go on with. If it exists, it becomes its folder's cur. */
export function currentDraft(mh: Mh, choice: DraftChoice): string {
  return resumeDraft(mh, locateDraft(mh, choice, "cur"));
}

export function resumeDraft(mh: Mh, { path, message }: Draft): string {
  if (message && exists(path)) {
    const selection = {
      folder: readFolder(mh, message.folder),
      messages: MessageSet.of([message.number]),
    };
    rememberMessages(mh, selection, { cur: message.number });
  }
  return path;
}

/** The paths of the drafts that `lists` name in a folder; by default, of its cur. */
export function selectDrafts(mh: Mh, folder: string, lists: readonly string[]): string[] {
  const request = { folder, lists: lists.length > 0 ? lists : [mh.dialect.reservedNames.cur] };
  const selection = selectMessages(mh, request);
  rememberMessages(mh, selection);
  return [...selection.messages].map((number) => selection.folder.pathOf(number));
}

/**
 * Writes a draft whole or not at all, and gives its path. In a folder it becomes cur, and takes the
 * next free number if its own has been taken meanwhile.
 */
export function writeDraft(
  mh: Mh,
  { path, message, isReplaced, mode = mh.profile.messageMode }: Draft,
  content: Iterable<Uint8Array>,
): string {
  if (!message) return writeDraftFile(path, content, mode);

  const staging = new Staging();
  try {
    const staged = staging.write(folderPath(mh, message.folder), content, mode);
    const move = changeStore(
      mh,
      (change) => {
        const folder = change.open(message.folder);
        const isTaken = folder.messages.has(message.number);
        if (isTaken && isReplaced) change.remove(path);
        const [nextFree] = isTaken && !isReplaced ? claimNumbers(folder, 1) : [];
        const number = nextFree ?? message.number;
        folder.messages = folder.messages.with(MessageSet.of([number]));
        folder.sequences.cur = number;
        return change.move(staged, folder.pathOf(number));
      },
      staging,
    );
    return move.to;
  } finally {
    staging.discard();
  }
}

function writeDraftFile(path: string, content: Iterable<Uint8Array>, mode: number): string {
  const staging = new Staging();
  try {
    attempt(`unable to create ${path}`, () => {
      // A device or a pipe, such as /dev/stdout, must be written to and not replaced.
      if (stat(path)?.isFile() === false) {
        writeChunks(path, "w", content);
        return;
      }
      const target = exists(path) ? realPath(path) : path;
      access(dirname(target), constants.W_OK);
      rename(staging.write(dirname(target), content, mode), target);
    });
    return path;
  } finally {
    staging.discard();
  }
}

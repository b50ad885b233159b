/** "What now?" without a loop: one verb a command, with what it must remember kept in the draft. */
import type { Mh } from "../../profile/mh.ts";
import { runProc } from "../../profile/procs.ts";
import { folderPath } from "../../store/folders/names.ts";
import { readFolder } from "../../store/folders/open.ts";
import { annotate, deleteAnnotations, listAnnotations } from "../../store/messages/annotate.ts";
import { removeMessages } from "../../store/messages/remove.ts";
import { attempt, fail } from "../../system/errors.ts";
import { unlinkIfPresent, withFile, below, exists } from "../../system/files.ts";
import type { Environment } from "../../system/host.ts";
import {
  deleteDraft,
  editDraft,
  isInquiry,
  listFile,
  nextEditor,
  refileDraft,
} from "../draft-actions.ts";
import { type Draft, draftFolder, locateDraft } from "../draft-location.ts";
import { matchOptions } from "../menu.ts";
import { askByVerb } from "../protection.ts";
import { attachFile, detachNumbers, printAttachments } from "./attachments.ts";

const LAST_EDITOR = "last-editor";
const VARIABLES = ["mhaltmsg", "mhdist", "mhfolder", "mhmessages", "mhannotate", "mmhidentities"];

/** What comp and the others start: notes what the environment says, and runs the editor. */
export async function firstStep(mh: Mh, path: string): Promise<number> {
  const editor = mh.env.mheditor || editorFor(mh, path);
  if (mh.env.mhuse !== "1") {
    for (const name of VARIABLES) setNote(mh, path, name, mh.env[name]);
    setNote(mh, path, LAST_EDITOR, editor);
  }
  return (await editDraft(mh, path, [editor])) ? 0 : 1;
}

/** The step whose verb starts with `word`, if just one does. */
export function stepNamed(word: string): Step | undefined {
  const [verb = "", another] = matchOptions(Object.keys(STEPS), word);
  if (verb) return another === undefined ? STEPS[verb] : undefined;
  // Our own come last, so that they take no abbreviation away.
  const own = (["sign", "encrypt"] as const).find((name) => name.startsWith(word));
  if (!own) return undefined;
  return (mh, { path }, args) => {
    askByVerb(mh, path, own, args);
    return 0;
  };
}

/** The current draft, if there is one. */
export function draftInHand(mh: Mh): Draft | undefined {
  const folder = draftFolder(mh);
  if (folder !== undefined) {
    const hasCur = exists(folderPath(mh, folder)) && readFolder(mh, folder).sequences.cur;
    if (!hasCur) return undefined;
  }
  const draft = locateDraft(mh, {}, "cur");
  return exists(draft.path) ? draft : undefined;
}

type Step = (mh: Mh, draft: Draft, args: readonly string[]) => number | Promise<number>;

const STEPS: Readonly<Record<string, Step>> = {
  async edit(mh, { path }, args) {
    const editor = args.join(" ") || editorFor(mh, path);
    setNote(mh, path, LAST_EDITOR, editor);
    return (await editDraft(mh, path, [editor])) ? 0 : 1;
  },
  list: (mh, { path }, args) => listFile(mh, path, args),
  display: (mh, { path }, args) =>
    listFile(mh, note(mh, path, "mhaltmsg") ?? fail("no alternate message to display"), args),
  whom: (mh, { path }, args) => runProc(mh, "whomproc", [...args, path]),
  refile: (mh, { path }, args) => refileDraft(mh, path, args),

  async send(mh, { path }, args) {
    const names = [...VARIABLES, LAST_EDITOR];
    const env: Environment = Object.fromEntries(names.map((name) => [name, note(mh, path, name)]));
    let isSent = false;
    try {
      for (const name of names) setNote(mh, path, name, undefined);
      const status = await runProc(mh, "sendproc", [...args, path], { env });
      isSent = status === 0 && !isInquiry(args);
      return status;
    } finally {
      if (isSent) forgetNotes(mh, path);
      else for (const name of names) setNote(mh, path, name, env[name]);
    }
  },
  async delete(mh, { path, message }) {
    if (message) await removeMessages(mh, { ...message, lists: [String(message.number)] }, {});
    else deleteDraft(mh, path);
    forgetNotes(mh, path);
    return 0;
  },

  attach(mh, { path }, args) {
    for (const name of args) attachFile(mh, path, below(mh.cwd, name));
    return 0;
  },
  alist(mh, { path }) {
    printAttachments(mh, path, { paths: true, numbers: true });
    return 0;
  },
  detach(mh, { path }, args) {
    detachNumbers(mh, path, args);
    return 0;
  },
};

function editorFor(mh: Mh, draft: string): string {
  return nextEditor(mh, note(mh, draft, LAST_EDITOR));
}

/** The draft itself, unless the profile has a Metafile-Extension. */
function notesOf(mh: Mh, draft: string): string {
  return draft + (mh.profile.get("Metafile-Extension") ?? "");
}

export function note(mh: Mh, draft: string, name: string): string | undefined {
  const path = notesOf(mh, draft);
  return exists(path) ? listAnnotations(path, `mmh-${name}`)[0] : undefined;
}

export function setNote(mh: Mh, draft: string, name: string, text: string | undefined): void {
  const path = notesOf(mh, draft);
  const component = `mmh-${name}`;
  attempt(`unable to write ${path}`, () => withFile(path, "a", () => undefined));
  deleteAnnotations(mh, path, { component, choice: "all" });
  annotate(mh, path, { component, text, date: false });
}

export function forgetNotes(mh: Mh, draft: string): void {
  if (notesOf(mh, draft) !== draft) unlinkIfPresent(notesOf(mh, draft));
}

/** The "What now?" loop. */
import { draftHabits } from "../../profile/habits/drafts.ts";
import type { Mh } from "../../profile/mh.ts";
import { runProc } from "../../profile/procs.ts";
import { describeError, Exit, fail, MhError } from "../../system/errors.ts";
import { exists } from "../../system/files.ts";
import { ask } from "../../system/terminal/questions.ts";
import { words } from "../../system/text.ts";
import {
  deleteDraft,
  editDraft,
  isInquiry,
  listFile,
  nextEditor,
  refileDraft,
} from "../draft-actions.ts";
import { choose, type Menu } from "../menu.ts";
import { askByVerb } from "../protection.ts";
import { ATTACHMENT_VERBS } from "./attachment-verbs.ts";
import { AT_PROMPT, type Session, type Verb } from "./session.ts";

const ADDITIONS = ["sign [-smime] [-off]", "encrypt [-smime] [-off]"];

/** Runs `editor`, if there is one, then obeys answers until one of them ends the command. */
export async function askWhatNow(
  mh: Mh,
  draft: string,
  { editor, prompt = "\nWhat now? " }: { editor?: string; prompt?: string },
): Promise<never> {
  if (editor && !(await editDraft(mh, draft, [editor]))) throw new Exit(1);

  const session: Session = { mh, draft, directory: mh.cwd, lastEditor: editor };
  const { options } = draftHabits(mh.dialect).whatnow;
  const menu = { prompt, options, additions: ADDITIONS, read: await answerReader(session) };
  for (;;) {
    const { verb, rest } = await choose(mh, menu);
    try {
      await VERBS[verb]?.(session, rest);
    } catch (error) {
      if (!(error instanceof MhError)) throw error;
      mh.warn(describeError(error));
    }
  }
}

async function answerReader(session: Session): Promise<Menu["read"]> {
  const { mh } = session;
  const { editsLines } = draftHabits(mh.dialect).whatnow;
  if (editsLines && mh.stdin.isTerminal && mh.stdout.isTerminal && mh.env.TERM !== "dumb") {
    const { LineEditor } = await import("../../system/terminal/line-editor.ts");
    const editor = new LineEditor(mh);
    return (prompt) => editor.ask(prompt, session.directory);
  }
  return (prompt) => {
    const line = ask(mh, prompt);
    if (line !== undefined && editsLines && !mh.stdin.isTerminal) mh.stdout.line(line);
    return line;
  };
}

const VERBS: Readonly<Record<string, Verb>> = {
  ...ATTACHMENT_VERBS,
  async edit(session, rest) {
    const { mh, draft, lastEditor } = session;
    const command = rest === "" ? [nextEditor(mh, lastEditor)] : words(rest);
    if (await editDraft(mh, draft, command)) session.lastEditor = command[0];
  },
  list: ({ mh, draft }, rest) => listFile(mh, draft, words(rest)),
  display: ({ mh }, rest) =>
    listFile(mh, mh.env.mhaltmsg || fail("no alternate message to display"), words(rest)),
  mime: ({ mh, draft }, rest) => runProc(mh, "buildmimeproc", [...words(rest), draft]),
  whom: ({ mh, draft }, rest) => runProc(mh, "whomproc", [...words(rest), draft]),
  sign: ({ mh, draft }, rest) => askByVerb(mh, draft, "sign", words(rest)),
  encrypt: ({ mh, draft }, rest) => askByVerb(mh, draft, "encrypt", words(rest)),

  send: final(send),
  push: final((mh, draft, args) => send(mh, draft, ["-push", ...args])),
  refile: final(refileDraft),
  quit: (session, rest) => leave(session, { deletes: /^-?d/.test(rest) }),
  delete: (session) => leave(session, { deletes: true }),
};

function send(mh: Mh, draft: string, args: readonly string[]): Promise<number> {
  const isOwn = draftHabits(mh.dialect).whatnow.hasOwnSend && !mh.profile.get("sendproc");
  return runProc(mh, "sendproc", isOwn ? [AT_PROMPT, draft, ...args] : [...args, draft]);
}

/** A verb that ends the command once it has done its work. */
function final(run: (mh: Mh, draft: string, args: string[]) => Promise<number>): Verb {
  return async ({ mh, draft }, rest) => {
    const args = words(rest);
    if ((await run(mh, draft, args)) === 0 && !isInquiry(args)) throw new Exit(0);
  };
}

function leave({ mh, draft }: Session, { deletes }: { deletes: boolean }): never {
  if (exists(draft)) {
    if (deletes) deleteDraft(mh, draft);
    else mh.warn(`draft left on ${draft}`);
  }
  throw new Exit(draftHabits(mh.dialect).whatnow.unsentStatus);
}

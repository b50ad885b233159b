/** The answers that choose attachments. The user's shell expands the file names in them. */
import { closeSync } from "node:fs";
import { contentOf } from "../../message/chunks.ts";
import { draftHabits } from "../../profile/habits/drafts.ts";
import type { Mh } from "../../profile/mh.ts";
import { describeError, fail, MhError } from "../../system/errors.ts";
import { below, readChunks } from "../../system/files.ts";
import { runProgram } from "../../system/programs.ts";
import { openAnonymousFile } from "../../system/temporary.ts";
import { byBytes, fromBytes, words } from "../../system/text.ts";
import { attachFile, detachFile, detachNumbers, printAttachments } from "./attachments.ts";
import type { Session, Verb } from "./session.ts";

export const ATTACHMENT_VERBS: Readonly<Record<string, Verb>> = {
  cd(session, rest) {
    const printed = shellOutput(session, `cd ${rest} >/dev/null && pwd`);
    if (printed !== "") session.directory = printed.replace(/\n$/, "");
  },
  pwd: ({ mh, directory }) => mh.stdout.line(directory),
  ls: (session, rest) => runShell(session, `ls ${rest}`),

  async attach(session, rest) {
    const { mh, draft, directory } = session;
    const names = rest.replace(/^-v(\s+|$)/, "");
    if (names === "") fail("attach command requires file argument(s).");
    for (const name of expand(session, names).sort(byBytes)) {
      const path = below(directory, name);
      try {
        attachFile(mh, draft, path);
        if (names !== rest) mh.stdout.line(`Attaching ${path} as a ${await typeOf(mh, path)}`);
      } catch (error) {
        if (!(error instanceof MhError)) throw error;
        mh.warn(describeError(error));
      }
    }
  },

  alist({ mh, draft }, rest) {
    if (!words(rest).every((word) => /^-(l|n|ln|nl)$/.test(word))) fail("usage is alist [-ln].");
    const { numbersAttachments } = draftHabits(mh.dialect).whatnow;
    printAttachments(mh, draft, {
      paths: numbersAttachments || rest.includes("l"),
      numbers: numbersAttachments || rest.includes("n"),
    });
  },

  detach(session, rest) {
    const { mh, draft } = session;
    const given = words(rest);
    if (given.includes("-n") || draftHabits(mh.dialect).whatnow.numbersAttachments) {
      const numbers = given.filter((word) => word !== "-n");
      detachNumbers(mh, draft, numbers);
    } else {
      for (const file of expand(session, rest)) detachFile(mh, draft, file);
    }
  },
};

async function typeOf(mh: Mh, path: string): Promise<string> {
  const { typeOfFile } = await import("../../building/file-type.ts");
  const { value, parameters } = typeOfFile(mh, path, () => contentOf(path));
  return [value, ...Array.from(parameters, ([name, text]) => `${name}=${text}`)].join("; ");
}

function expand(session: Session, names: string): string[] {
  return shellOutput(session, `printf '%s\\000' ${names}`).split("\0").filter(Boolean);
}

function shellOutput(session: Session, script: string): string {
  const fd = openAnonymousFile(session.mh);
  try {
    runShell(session, script, fd);
    return fromBytes(Buffer.concat([...readChunks(fd)]));
  } finally {
    closeSync(fd);
  }
}

function runShell({ mh, directory }: Session, script: string, stdout?: number): number {
  const to = { cwd: directory, stdout, env: { PWD: directory } };
  return runProgram(mh, [mh.env.SHELL || "/bin/sh", "-c", script], to);
}

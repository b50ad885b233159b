/** What can be done with a draft, whichever question or command asks for it. */
import { basename } from "node:path";
import { harmless } from "../format/display.ts";
import { contentOf, writeChunks } from "../message/chunks.ts";
import { byteStrings, inWholeLines, withLineFeeds } from "../message/lines.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import type { Mh } from "../profile/mh.ts";
import { parameterValue } from "../profile/parameters.ts";
import { runProc, runUserProgram } from "../profile/procs.ts";
import { changeStore } from "../store/change.ts";
import { attempt, describeError, FORBIDDEN, MhError, tolerating } from "../system/errors.ts";
import { below, exists, lstat, readLink, symlink, unlinkIfPresent } from "../system/files.ts";
import { withTemporaryDirectory } from "../system/temporary.ts";
import { fromBytes, toBytes, words } from "../system/text.ts";

/** Shows a draft or the message that it answers, unless `args` name something else to show. */
export function listFile(mh: Mh, path: string, args: readonly string[] = []): Promise<number> {
  if (draftHabits(mh.dialect).whatnow.usesListproc) {
    return runProc(mh, "listproc", [...args, "-file", path]);
  }
  const program = parameterValue(mh, "lproc") ?? "";
  const run = (...file: string[]): Promise<number> =>
    runUserProgram(mh, program, [...args, ...file]);
  if (args.some((word) => !word.startsWith("-"))) return run();
  if (basename(program) === "show") return run("-file", path);
  if (!exists(path) || isHarmless(path)) return run(path);
  // A pager such as more(1) hands escapes on to the terminal.
  return withTemporaryDirectory(mh, (directory) => {
    const copy = below(directory, basename(path));
    attempt(`unable to write ${copy}`, () => writeChunks(copy, "wx", defused(path)));
    return run(copy);
  });
}

function isHarmless(path: string): boolean {
  for (const text of textOf(path)) if (harmless(text) !== text) return false;
  return true;
}

function* defused(path: string): Generator<Buffer> {
  for (const text of textOf(path)) yield toBytes(harmless(text));
}

function* textOf(path: string): Generator<string> {
  for (const lines of inWholeLines(withLineFeeds(byteStrings(contentOf(path))))) {
    yield fromBytes(Buffer.from(lines, "latin1"));
  }
}

export function refileDraft(mh: Mh, path: string, args: readonly string[]): Promise<number> {
  return runProc(mh, "fileproc", ["-nolink", "-nopreserve", "-file", path, ...args]);
}

/** Whether a command succeeds with these arguments by saying what it is, and leaves the draft. */
export function isInquiry(args: readonly string[]): boolean {
  return args.some((word) => /^--?(h|V|vers)/.test(word));
}

export function deleteDraft(mh: Mh, path: string): void {
  changeStore(mh, (change) => change.remove(path));
}

/** The editor for a further round: the profile's `LAST-next`, or else the last one again. */
export function nextEditor(mh: Mh, last: string | undefined): string {
  if (!last) return draftHabits(mh.dialect).editor(mh);
  const names = [last, words(last)[0] ?? ""].map((name) => `${basename(name)}-next`);
  return names.map((name) => mh.profile.get(name)).find(Boolean) ?? last;
}

/** Runs an editor, and tells whether it succeeded. Whatever happens, the draft stays. */
export async function editDraft(
  mh: Mh,
  path: string,
  [editor = "", ...args]: readonly string[],
): Promise<boolean> {
  const env = draftHabits(mh.dialect).told.editalt ? { editalt: mh.env.mhaltmsg } : {};
  const link = mh.env.mhatfile === "1" ? linkOriginal(mh) : undefined;
  try {
    if ((await runUserProgram(mh, editor, [...args, path], { env })) === 0) return true;
  } catch (error) {
    if (!(error instanceof MhError)) throw error;
    mh.warn(describeError(error));
  } finally {
    if (link !== undefined) unlinkIfPresent(link);
  }
  mh.warn(`problems with edit--${path} preserved`);
  return false;
}

/** Makes `@` in the working directory stand for the message being answered, and gives its path. */
function linkOriginal({ env, cwd, warn }: Mh): string | undefined {
  const original = env.mhaltmsg;
  if (!original) return undefined;
  const path = below(cwd, "@");
  if (lstat(path) && readLink(path) === undefined) {
    warn(`${path} is in the way, so the original is not linked to it`);
    return undefined;
  }
  return tolerating(FORBIDDEN, () => {
    unlinkIfPresent(path);
    symlink(original, path);
    return path;
  });
}

/** Sending a draft: make it MIME, post it, annotate what it answers, and put it away. */
import { formatAddress } from "../../message/address.ts";
import { type Header, readHeader } from "../../message/header.ts";
import { withSource } from "../../message/source.ts";
import { sendingHabits } from "../../profile/habits/sending.ts";
import type { Mh } from "../../profile/mh.ts";
import { runProc, runUserProgram } from "../../profile/procs.ts";
import { retireDraft } from "../../store/sent-draft.ts";
import { attempt, describeError, Exit, fail } from "../../system/errors.ts";
import { below, isSameFile, readTextFile, stat } from "../../system/files.ts";
import { profileAliasFiles } from "../aliases/aliases.ts";
import { byKind } from "../post/outgoing.ts";
import { PARTLY_POSTED, readDraft } from "../post/post.ts";
import { redistributed, resentFields } from "../post/redistribute.ts";
import { contentOf, type Spool, withSpool } from "../post/spool.ts";
import { annotateAnswered } from "./annotations.ts";
import { runPostproc, senderSwitches, withProfileSwitches } from "./postproc.ts";

export interface SendOptions {
  /** The switches to hand on to postproc. */
  postSwitches: readonly string[];
  alias?: string[];
  debug?: boolean;
}

/** Gives whether the draft was sent. If not, it is as it was, and the reason has been printed. */
export function sendDraft(mh: Mh, draft: string, options: SendOptions): Promise<boolean> {
  return withSpool(mh, async (spool) => {
    const original = redistributedMessage(mh);
    const dist = original !== undefined;
    const { path: built, isChanged } = await buildMime(mh, spool, draft, dist);
    const path = dist ? withOriginal(mh, spool, built, original) : built;
    const header = withSource(path, readHeader);
    await protect(mh, path, header);

    const switches = [
      ...withProfileSwitches(mh, options.postSwitches),
      ...senderSwitches(mh, header, dist),
    ];
    const status = await runPostproc(mh, [...switches, ...(dist ? ["-dist"] : []), path]);
    if (status !== 0) {
      if (status !== PARTLY_POSTED) mh.warn("message not delivered to anyone");
      return false;
    }
    if (options.debug) return true;

    annotateAnswered(mh, () => recipientsOf(mh, header, options, dist));
    try {
      retireDraft(mh, draft, isChanged || dist ? path : undefined);
    } catch (error) {
      mh.warn(`the message was sent, but ${draft} remains: ${describeError(error)}`);
    }
    return true;
  });
}

/** The message that `dist` is passing on, if that is who made the draft. */
export function redistributedMessage({ env, cwd }: Mh): string | undefined {
  return Number(env.mhdist) && env.mhaltmsg ? below(cwd, env.mhaltmsg) : undefined;
}

/** The path of the message at `original` with the fields of the draft at `path`. */
export function withOriginal(mh: Mh, spool: Spool, path: string, original: string): string {
  const draft = attempt(`unable to open ${path}`, () => readTextFile(path));
  return spool.write(redistributed(original, resentFields(mh, draft)));
}

/** Runs buildmimeproc on a copy, so that the draft stays as it was typed. */
export async function buildMime(
  mh: Mh,
  spool: Spool,
  draft: string,
  dist: boolean,
): Promise<{ path: string; isChanged: boolean }> {
  const path = spool.write(contentOf(draft));
  const before = stat(path);
  const obeysDirectives = !dist && mh.profile.get("automimeproc") === "1";
  const args = ["-auto", ...(dist ? ["-dist"] : []), ...(obeysDirectives ? ["-directives"] : [])];
  if ((await runProc(mh, "buildmimeproc", [...args, path])) !== 0) throw new Exit(1);
  const after = stat(path);
  return { path, isChanged: !isSameFile(before, after) || before?.mtimeMs !== after?.mtimeMs };
}

/** A draft that asks to be signed or encrypted must never go out without that. */
async function protect(mh: Mh, path: string, header: Header): Promise<void> {
  if (!sendingHabits(mh.dialect).signs) return;
  const asks = (name: string): boolean =>
    header.find(mh.profile.get(`${name}-Header`) || name) !== undefined;
  if (!asks("Sign") && !asks("Enc")) return;
  const status = await runUserProgram(mh, "mhsign", ["-m", ...(asks("Enc") ? ["-e"] : []), path]);
  if (status !== 0) fail(`mhsign exited ${status}`);
}

function recipientsOf(
  mh: Mh,
  header: Header,
  { alias = [] }: SendOptions,
  dist: boolean,
): string[] {
  if (!sendingHabits(mh.dialect).annotatesRecipients) return [];
  const { recipients } = readDraft(mh, header, {
    alias: [...alias, ...profileAliasFiles(mh)],
    dist,
  });
  return byKind(recipients).map(formatAddress);
}

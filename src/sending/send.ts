/** Sending a draft: make it MIME, post it, annotate what it answers, and put it away. */
import { sendersOf, sendfromSwitches } from "../account/account.ts";
import { profileAliasFiles } from "../aliases/aliases.ts";
import { type Request, requestOf, withRequest } from "../crypto/request.ts";
import { formatAddress } from "../message/address.ts";
import { contentOf } from "../message/chunks.ts";
import { type Header, readHeader } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { retireDraft } from "../store/messages/sent-draft.ts";
import { describeError, fail } from "../system/errors.ts";
import { isSameFile, stat } from "../system/files.ts";
import { annotateAnswered } from "./annotations.ts";
import { byKind } from "./post/outgoing.ts";
import { PARTLY_POSTED, readDraft } from "./post/post.ts";
import { type Spool, withSpool } from "./post/spool.ts";
import { runPostproc, withProfileSwitches } from "./postproc.ts";
import { buildMime, directivesFor, redistributedMessage, withOriginal } from "./preparation.ts";
import { markReplied } from "./replied.ts";
import { preferences } from "./wanted.ts";

interface SendOptions extends Request {
  /** The switches to hand on to postproc. */
  postSwitches: readonly string[];
  alias?: string[];
  debug?: boolean;
  /** Whether what is printed goes into the notice of a failed `-push`. */
  unattended?: boolean;
}

/** Gives whether the draft was sent. If not, it is as it was, and the reason has been printed. */
export function sendDraft(mh: Mh, draft: string, options: SendOptions): Promise<boolean> {
  return withSpool(mh, async (spool) => {
    const identity = stat(draft);
    const original = redistributedMessage(mh);
    const dist = original !== undefined;
    const directives = directivesFor(mh);
    const { path: built, isChanged } = await buildMime(mh, spool, draft, { dist, directives });
    const path = dist
      ? withOriginal(mh, spool, built, original)
      : asking(mh, spool, { draft, built }, options);
    const header = withSource(path, readHeader);
    if (dist && options.sign) fail("a message that is passed on cannot be signed: use forw");

    const switches = [
      ...withProfileSwitches(mh, options.postSwitches),
      ...sendfromSwitches(mh, sendersOf(header, dist)),
    ];
    const status = await runPostproc(mh, [...switches, ...(dist ? ["-dist"] : []), path]);
    if (status !== 0) {
      if (status === PARTLY_POSTED) return false;
      if (options.unattended) mh.stderr.line("\nMessage not delivered to anyone.");
      else mh.warn("message not delivered to anyone");
      return false;
    }
    if (options.debug) return true;

    if (!dist) markReplied(mh, header);
    annotateAnswered(mh, () => recipientsOf(mh, header, options, dist));
    // Another draft may have taken its name while the server was slow.
    if (!isSameFile(identity, stat(draft))) return true;
    try {
      const wanted = dist ? {} : preferences(mh, header);
      if (wanted.encrypt) {
        const { sealSentDraft } = await import("./protection.ts");
        sealSentDraft(mh, draft, { path, outgoing: readDraft(mh, header, {}) }, wanted);
      }
      retireDraft(mh, draft, !wanted.encrypt && (isChanged || dist) ? path : undefined);
    } catch (error) {
      mh.warn(`the message was sent, but ${draft} remains: ${describeError(error)}`);
    }
    return true;
  });
}

/** The path of the `built` message, with the fields that ask for what the draft and `send` do. */
function asking(
  mh: Mh,
  spool: Spool,
  { draft, built }: { draft: string; built: string },
  options: Request,
): string {
  // The user's own buildmimeproc may drop the fields that it does not know.
  const asked = requestOf(mh, withSource(draft, readHeader));
  if (asked.encrypt && options.encrypt === false) {
    fail("the draft asks to be encrypted: to send it in clear, take that field out");
  }
  const { sign = asked.sign, smime = asked.smime } = options;
  const request = { ...asked, sign, smime, encrypt: options.encrypt || asked.encrypt };
  const isAsking = Object.values(request).some((answer) => answer !== undefined);
  return isAsking ? spool.write(withRequest(mh, contentOf(built), request)) : built;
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

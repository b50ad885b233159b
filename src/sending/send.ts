/** Sending a draft: make it MIME, post it, annotate what it answers, and put it away. */
import { sendersOf, sendfromSwitches } from "../account/account.ts";
import { profileAliasFiles } from "../aliases/aliases.ts";
import { formatAddress } from "../message/address.ts";
import { type Header, readHeader } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { retireDraft } from "../store/messages/sent-draft.ts";
import { describeError } from "../system/errors.ts";
import { isSameFile, stat } from "../system/files.ts";
import { annotateAnswered } from "./annotations.ts";
import { byKind } from "./post/outgoing.ts";
import { PARTLY_POSTED, readDraft } from "./post/post.ts";
import { withSpool } from "./post/spool.ts";
import { runPostproc, withProfileSwitches } from "./postproc.ts";
import {
  buildMime,
  directivesFor,
  redistributedMessage,
  signAndEncrypt,
  withOriginal,
} from "./preparation.ts";
import { markReplied } from "./replied.ts";

interface SendOptions {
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
    const path = dist ? withOriginal(mh, spool, built, original) : built;
    const header = withSource(path, readHeader);
    // A message that is passed on must not be able to ask for the user's signature.
    if (!dist) await signAndEncrypt(mh, path, header);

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
      retireDraft(mh, draft, isChanged || dist ? path : undefined);
    } catch (error) {
      mh.warn(`the message was sent, but ${draft} remains: ${describeError(error)}`);
    }
    return true;
  });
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

/** Drafts that answer a program more than a person: to an invitation, and to leave a list. */
import { withCopiedText } from "../building/directive-guard.ts";
import { answerInvitation, invitationIn } from "../calendar/invitation.ts";
import { readForm } from "../format/forms.ts";
import { bareAddress, parseAddresses } from "../message/address.ts";
import { terminated } from "../message/header-text.ts";
import { bufferSource, withSource } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import type { Mh } from "../profile/mh.ts";
import { identityOf } from "../store/messages/identity.ts";
import { fail } from "../system/errors.ts";
import { withAnsweringAuthor } from "./author.ts";
import { addressForm, draftBytes } from "./form.ts";
import type { Mailto } from "./lists.ts";
import { type Originals, streamOriginal } from "./original.ts";
import type { ReplyOptions } from "./reply.ts";

const SUBJECTS = { accept: "Accepted", decline: "Declined", tentative: "Tentative" };

/** The options of a reply that carries this answer. mhbuild makes its calendar part. */
export function invitationReply(
  mh: Mh,
  original: Originals,
  answer: keyof typeof SUBJECTS,
  options: ReplyOptions,
): ReplyOptions {
  const message = new MessageView(bufferSource(Buffer.concat([...streamOriginal(original)])));
  const { organizer, summary } = answerInvitation(mh, invitationIn(message), answer);
  const [address] = parseAddresses(organizer);
  if (address?.type !== "network") fail(`the organizer has no mail address: ${organizer}`);
  return {
    ...options,
    addressee: bareAddress(address),
    fields: {
      Subject: `${SUBJECTS[answer]}: ${summary}`,
      "Nmh-mhbuild-identity-text/calendar": withSource(original.path, identityOf),
    },
    convertargs: new Map(options.convertargs).set("text/calendar", `-reply ${answer}`),
  };
}

export function unsubscribeRequest(
  mh: Mh,
  original: Originals,
  { to, subject = "unsubscribe", body = "unsubscribe" }: Mailto,
  options: ReplyOptions,
): Iterable<Buffer> {
  const { form = "components", fcc, width } = options;
  const text = addressForm(mh, readForm(mh, form), { to: [to], subject, fcc, width });
  const start = draftBytes(mh, withAnsweringAuthor(mh, text, original, options));
  return withCopiedText(mh, start, [draftBytes(mh, terminated(body))]);
}

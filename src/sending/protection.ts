/** Signing and encrypting what is sent: whose keys, and which copy for whom. */
import { OPENPGP, SMIME } from "../crypto/gnupg.ts";
import { ownKey, recipientKeys } from "../crypto/keys.ts";
import { protect, type Protection } from "../crypto/protect.ts";
import { withRequest } from "../crypto/request.ts";
import { bareAddress, parseAddresses } from "../message/address.ts";
import { contentOf } from "../message/chunks.ts";
import { localMailbox, loginName } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { rewriteMessage } from "../store/messages/rewrite.ts";
import { fail } from "../system/errors.ts";
import { type BlindCopyOptions, writeBlindCopies } from "./post/blind-copies.ts";
import { type Channel, fittedCopy } from "./post/fitting.ts";
import type { Outgoing, Recipient } from "./post/outgoing.ts";
import type { Spool } from "./post/spool.ts";
import type { Copy } from "./post/submission.ts";
import type { Wanted } from "./wanted.ts";

/** Finds every key first, so that nothing is signed for a message that cannot be sent. */
function protectionFor(
  mh: Mh,
  { recipients, originators }: Outgoing,
  { sign, encrypt, smime, hidesSubject, key }: Wanted,
): (audience: readonly Recipient[]) => Protection {
  const system = smime ? SMIME : OPENPGP;
  const [from] = originators.get("from") ?? parseAddresses(localMailbox(mh));
  const own = { author: from && bareAddress(from), key };
  // The user reads it by their own key, also under the bare login name that a reply's Cc may have.
  const spared = [own.author, loginName(mh)];
  const keys = recipientKeys(mh, system, encrypt ? recipients.map(bareAddress) : [], spared);
  // As in mmh, what is encrypted is signed too.
  const signer = (sign ?? encrypt) ? ownKey(mh, system, "sign", own) : undefined;
  const self = encrypt ? [ownKey(mh, system, "encrypt", own)] : [];
  return (audience) => {
    const readers = [...self, ...audience.flatMap((one) => keys.get(bareAddress(one)) ?? [])];
    return { system, signer, readers, hidesSubject };
  };
}

/** The header does not name them, and so neither may the list of keys that others see. */
function isHidden({ role, group }: Recipient): boolean {
  return role === "bcc" || role === "dcc" || group !== undefined;
}

/** The copies to post of the message at `path`, and the path of the one to file. */
export async function protectedCopies(
  mh: Mh,
  spool: Spool,
  { outgoing, path }: { outgoing: Outgoing; path: string },
  wanted: Wanted,
  options: BlindCopyOptions,
): Promise<{ copiesFor: (channel: Channel) => Copy[]; filed: string }> {
  const protection = protectionFor(mh, outgoing, wanted);
  const sealed = ({ path, recipients }: Copy): Copy => ({
    path: spool.write(protect(mh, contentOf(path), protection(recipients))),
    recipients,
  });
  const isApart = (one: Recipient): boolean =>
    wanted.encrypt ? isHidden(one) : one.role === "bcc";
  const sighted = sealed({ path, recipients: outgoing.recipients.filter((one) => !isApart(one)) });
  const copies = sighted.recipients.length > 0 ? [sighted] : [];
  for (const recipient of outgoing.recipients.filter(isApart)) {
    const recipients = [recipient];
    const alone = { outgoing: { ...outgoing, recipients }, path };
    // Between markers, the attachments of the enclosed message would be only text.
    const [blind] = await writeBlindCopies(mh, spool, alone, { mime: !options.filter, ...options });
    copies.push(sealed(blind ?? { path, recipients }));
  }
  // Only the outer header can still be too wide for a channel.
  const copiesFor = (channel: Channel): Copy[] =>
    copies.map((copy) => ({ ...copy, path: fittedCopy(spool, copy.path, channel) }));
  return { copiesFor, filed: sighted.path };
}

/** One message for all its recipients, for `mhsign` and for a postproc that is not ours. */
export function protectedDraft(
  mh: Mh,
  { outgoing, path }: { outgoing: Outgoing; path: string },
  wanted: Wanted,
  { isInline = false } = {},
): Iterable<Buffer> {
  const { recipients, badAddresses } = outgoing;
  if (wanted.encrypt && badAddresses[0]) fail(`can't parse address: ${badAddresses[0].text}`);
  if (wanted.encrypt && recipients.some(isHidden)) {
    fail(
      "encryption is not supported for Bcc, Dcc and groups here: only post makes a copy for each",
    );
  }
  const protection = protectionFor(mh, outgoing, wanted)(recipients);
  return protect(mh, contentOf(path), { ...protection, isInline });
}

/** Puts in place of a sent draft the message at `path`, as only the user can read it. */
export function sealSentDraft(
  mh: Mh,
  draft: string,
  { outgoing, path }: { outgoing: Outgoing; path: string },
  wanted: Wanted,
): void {
  const protection = protectionFor(mh, { ...outgoing, recipients: [] }, { ...wanted, sign: false });
  const content = protect(mh, contentOf(path), protection([]));
  // It is still a draft, with its Bcc, and so still not for any server.
  rewriteMessage(mh, draft, () => withRequest(mh, content, { encrypt: true }));
}

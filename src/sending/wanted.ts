/** Whether a message is to be signed or encrypted. Most are not, and need no more than this. */
import { hasAccounts, sendersOf } from "../account/account.ts";
import { asksEncryption, type Request, requestOf } from "../crypto/request.ts";
import { parseAddresses } from "../message/address.ts";
import type { Header } from "../message/header.ts";
import { localMailbox } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { fail } from "../system/errors.ts";
import { accountSending } from "./post/account.ts";

const PROTECTED_TYPE = /^(multipart\/(signed|encrypted)|application\/(x-)?pkcs7-mime)/i;

export interface Wanted extends Request {
  /** The user's own. */
  key?: string;
}

/** What is `said`, then what the draft says, and for the rest what its account does. */
export function preferences(mh: Mh, header: Header, said: Request = {}): Wanted {
  const signing = hasAccounts(mh)
    ? accountSending(mh, [...sendersOf(header, false), ...parseAddresses(localMailbox(mh))])
        ?.signing
    : undefined;
  const isProtected = PROTECTED_TYPE.test(header.get("Content-Type") ?? "");
  const sign = (signing?.sign && !isProtected) || undefined;
  const wanted = { sign, smime: signing?.smime, ...requestOf(mh, header), ...said };
  return { ...wanted, key: wanted.smime === signing?.smime ? signing?.key : undefined };
}

export function wantedProtection(mh: Mh, header: Header, dist = false): Wanted | undefined {
  if (dist && asksEncryption(mh, header)) {
    fail("the message asks to be encrypted, and would be passed on in clear: use forw");
  }
  // A message that is passed on must not be able to ask for the user's signature.
  const wanted = dist ? {} : preferences(mh, header);
  return wanted.sign || wanted.encrypt ? wanted : undefined;
}

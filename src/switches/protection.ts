/** The switches that ask for a draft to be signed or encrypted, and for mail to be decrypted. */
import type { Mh } from "../profile/mh.ts";
import { toggle } from "./declare.ts";

/** One letter may already stand for a switch of the other dialect. */
const ours = { origin: "ours", minimum: 2 } as const;

export const protectionSwitches = {
  sign: toggle("sign the message", ours),
  encrypt: toggle("encrypt the message, and sign it unless told not to", ours),
  smime: toggle("sign and encrypt with S/MIME, not OpenPGP", ours),
};

export const listingDecrypt = toggle("look inside encrypted messages, and use no index", {
  ...ours,
  minimum: 3,
});

/** The `mh` with which to list or search. */
export async function withDecryption(mh: Mh, { decrypt }: { decrypt?: boolean }): Promise<Mh> {
  return decrypt ? (await import("../crypto/decrypting.ts")).decrypting(mh) : mh;
}

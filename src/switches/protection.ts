/** The switches that ask for a draft to be signed or encrypted. */
import { toggle } from "./declare.ts";

const ours = { origin: "ours" } as const;

export const protectionSwitches = {
  sign: toggle("sign the message", ours),
  encrypt: toggle("encrypt the message, and sign it unless told not to", ours),
  smime: toggle("sign and encrypt with S/MIME, not OpenPGP", ours),
};

/** What GnuPG's status lines say of each signature. */
import { type Run, SMIME, type Status, type System } from "./gnupg.ts";

export interface Signature {
  state: "good" | "expired" | "revoked" | "unknown-key" | "untrusted" | "bad" | "unchecked";
  /** Its fingerprint or, failing that, the id that the signature gives. */
  key: string | undefined;
  /** Whether someone whom the user trusts vouches for the key. */
  isCertified: boolean;
}

const STATES: Record<string, Signature["state"]> = {
  GOODSIG: "good",
  EXPSIG: "expired",
  EXPKEYSIG: "expired",
  REVKEYSIG: "revoked",
  BADSIG: "bad",
};

/** libgpg-error's codes, by which ERRSIG, ERROR and the TRUST lines give a reason. */
const REASONS: Record<string, Signature["state"]> = {
  9: "unknown-key",
  57: "unknown-key",
  94: "revoked",
  101: "expired",
};
const CODE_MASK = 0xffff;

export function signaturesIn(system: System, { statuses }: Run): Signature[] {
  const groups: Status[][] = [];
  for (const status of statuses) {
    if (status[0] === "NEWSIG") groups.push([]);
    else groups.at(-1)?.push(status);
  }
  return groups.map((group) => signatureOf(system, group));
}

function signatureOf(system: System, statuses: readonly Status[]): Signature {
  const find = (pattern: RegExp): Status =>
    statuses.find(([word = ""]) => pattern.test(word)) ?? [];
  const reason = (code: string | undefined): Signature["state"] | undefined =>
    REASONS[Number(code) & CODE_MASK];
  const [outcome = "", id, ...details] = find(/^(GOOD|EXP|EXPKEY|REVKEY|BAD|ERR)SIG$/);
  const { 1: signing, 10: primary } = find(/^VALIDSIG$/);
  const [trust = "", why] = find(/^TRUST_/);
  const isCertified = /FULLY|ULTIMATE/.test(trust);
  const key = (system === SMIME ? signing : primary) ?? id;

  const [, place, code] = find(/^ERROR$/);
  const failure = place === "verify.findkey" ? "unknown-key" : reason(details[4] ?? code);
  // gpg has read such a signature, but no longer takes its digest or its kind of key.
  const state = STATES[outcome] ?? failure ?? (outcome === "ERRSIG" ? "unchecked" : "bad");
  // Mail brings its own certificate, and anyone can make one in any name.
  const isUntrusted = system === SMIME ? !isCertified : trust === "TRUST_NEVER";
  if (state !== "good" || !isUntrusted) return { state, key, isCertified };
  const flaw = reason(why);
  return { state: flaw && flaw !== "unknown-key" ? flaw : "untrusted", key, isCertified };
}

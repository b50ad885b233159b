/** The lines that tell a reader what a seal is worth. */
import type { System } from "./gnupg.ts";
import type { Seal, Verdict } from "./seals.ts";

type Tone = "good" | "plain" | "doubtful" | "bad";

export interface Notice {
  /** `harmless` lets no other text begin as this does, and with no colon it is no header field. */
  text: string;
  tone: Tone;
  /** Whether something could not be opened, or is not what was signed. */
  isFault?: boolean;
}

export function noticesOf({ system, decryption, verdicts }: Seal): Notice[] {
  const signed = verdicts.map((verdict) => ({
    ...notice(system, ...ofSignature(system, verdict)),
    isFault: verdict.state === "bad" || verdict.state === "unchecked",
  }));
  if (!decryption) return signed;
  const wording: Record<typeof decryption, [Tone, string]> = {
    decrypted: ["plain", "encrypted"],
    "no-key": ["doubtful", "encrypted, and its secret key is missing or locked"],
    unchecked: ["doubtful", `encrypted, and ${system.program} is not installed`],
    bad: ["bad", "BAD encryption. It was damaged or altered, and cannot be read"],
  };
  const isFault = decryption !== "decrypted";
  return [{ ...notice(system, ...wording[decryption]), isFault }, ...signed];
}

/** What a reader that shows no verdicts must still say. */
export function faultsOf(seals: readonly Seal[]): string[] {
  return seals.flatMap(noticesOf).flatMap(({ isFault, text }) => (isFault ? text : []));
}

function ofSignature({ program }: System, verdict: Verdict): [Tone, string] {
  const { state, key = "", signer = key, isCertified } = verdict;
  const wording: Record<typeof state, [Tone, string]> = {
    good: ["good", `good signature from ${signer}${isCertified ? "" : " (key not certified)"}`],
    "not-sender": ["doubtful", `good signature, but not the sender's key. Signed by ${signer}`],
    expired: ["doubtful", `signature by the expired key of ${signer}`],
    revoked: ["bad", `signature by the revoked key of ${signer}`],
    "unknown-key": ["doubtful", `signature by an unknown key ${key}`],
    untrusted: ["doubtful", `signature by an unknown key, not trusted to be that of ${signer}`],
    unchecked: [
      "doubtful",
      `signature not checked, for ${program} ${key ? "does not take its form" : "is not installed"}`,
    ],
    bad: ["bad", "BAD signature. This is not what was signed"],
  };
  return wording[state];
}

export function endOf(seal: Seal): Notice {
  return notice(seal.system, "plain", `end of the ${stateOf(seal)} part`);
}

export function partlyNotice(seal: Seal): Notice {
  return notice(seal.system, "doubtful", `only a part of this message is ${stateOf(seal)}`);
}

function stateOf({ decryption }: Seal): string {
  return decryption ? "encrypted" : "signed";
}

function notice({ name }: System, tone: Tone, text: string): Notice {
  return { text: `[[ ${name} ${text.trim().replace(/[[\]:\p{C}]/gu, "?")} ]]`, tone };
}

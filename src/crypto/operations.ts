/** The four things that are done to bytes, the same in both systems: sign, encrypt, verify and open. */
import type { Mh } from "../profile/mh.ts";
import { fail } from "../system/errors.ts";
import { isInstalled, OPENPGP, type Run, runGnupg, type System } from "./gnupg.ts";
import { type Signature, signaturesIn } from "./signatures.ts";

/** By their numbers in RFC 4880, 9.4, which gpgsm uses too. */
const DIGESTS: Record<string, string> = { 2: "1", 8: "256", 9: "384", 10: "512", 11: "224" };
/** The object identifier of signed data (RFC 5652, 5.1), which comes first in it. */
const SIGNED_DATA = Buffer.from("06092a864886f70d010702", "hex");
/** An error code says who gave it. Those up to this one are the library and gpg, not the agent. */
const LAST_SOURCE_IN_GPG = 2;

/** A detached signature, and the name of its digest as the `micalg` parameter has it. */
export function sign(
  mh: Mh,
  system: System,
  input: Buffer,
  key: string,
): { signature: Buffer; micalg: string } {
  const isPgp = system === OPENPGP;
  // Without all of them, a certificate that is its own root would be left out.
  const form = isPgp ? ["--armor"] : ["--include-certs", "-1"];
  const { output, find } = make(mh, system, [...form, "--detach-sign"], input, key);
  const digest = DIGESTS[find("SIG_CREATED")?.[3] ?? ""];
  const micalg = digest ? (isPgp ? "pgp-sha" : "sha-") + digest : "unknown";
  return { signature: output, micalg };
}

/** OpenPGP's signed text that can still be read. */
export function clearSign(mh: Mh, input: Buffer, key: string): Buffer {
  return make(mh, OPENPGP, ["--clearsign"], input, key).output;
}

/** Only OpenPGP can have a `signer` sign in the same step. */
export function encrypt(
  mh: Mh,
  system: System,
  input: Buffer,
  keys: readonly string[],
  signer?: string,
): Buffer {
  const args = [
    // The keys have been chosen already, and as in mmh they need not be certified.
    ...(system === OPENPGP ? ["--armor", "--always-trust"] : []),
    ...[...new Set(keys)].flatMap((key) => ["--recipient", key]),
    ...["--no-encrypt-to", "--encrypt", ...(signer ? ["--sign"] : [])],
  ];
  return make(mh, system, args, input, signer).output;
}

function make(mh: Mh, system: System, args: string[], input: Buffer, signer?: string): Run {
  const user = signer ? ["--local-user", signer] : [];
  const run = runGnupg(mh, system, [...user, "--output", "-", ...args], { input });
  const { program } = system;
  const refused = run.find("INV_RECP", "INV_SGNR")?.[2];
  if (refused) fail(`${program} will not use the key ${refused}`);
  if (signer && !run.find("SIG_CREATED")) {
    fail(`${program} could not sign: the key ${signer} was not unlocked`);
  }
  return run.succeeded && run.output.length > 0 ? run : fail(`${program} could not encrypt`);
}

export function verify(mh: Mh, system: System, input: Buffer, signature: Buffer): Signature[] {
  if (!isInstalled(mh, system)) return keyless("unchecked");
  const found = signaturesIn(system, runGnupg(mh, system, ["--verify"], { input, signature }));
  return found.length > 0 ? found : keyless("bad");
}

export function keyless(state: Signature["state"]): Signature[] {
  return [{ state, key: undefined, isCertified: false }];
}

export interface Opened {
  /** Undefined if it could not be opened, or is not to be believed. */
  content?: Buffer;
  /** Undefined if it was not encrypted. */
  decryption?: "decrypted" | "no-key" | "bad" | "unchecked";
  signatures: Signature[];
}

/** What is inside data that is encrypted, signed, or both. */
export function open(mh: Mh, system: System, input: Buffer): Opened {
  const looksSigned = input.subarray(0, 32).includes(system === OPENPGP ? "SIGNED" : SIGNED_DATA);
  const unopened = (state: "bad" | "unchecked"): Opened =>
    looksSigned ? { signatures: keyless(state) } : { decryption: state, signatures: [] };
  if (!isInstalled(mh, system)) return unopened("unchecked");
  const command = looksSigned ? "--verify" : "--decrypt";
  const run = runGnupg(mh, system, ["--output", "-", command], { input });
  const signatures = signaturesIn(system, run);
  const isEncrypted = run.find(
    "ENC_TO",
    "BEGIN_DECRYPTION",
    "DECRYPTION_OKAY",
    "DECRYPTION_FAILED",
  );
  if (isEncrypted) {
    if (isIntact(system, run)) return { content: run.output, decryption: "decrypted", signatures };
    return { decryption: isDamaged(run) ? "bad" : "no-key", signatures: [] };
  }
  const texts = run.statuses.filter(([keyword]) => keyword === "PLAINTEXT").length;
  const isWhole = texts <= 1 && run.output.length > 0 && (signatures.length > 0 || run.succeeded);
  return isWhole ? { content: run.output, signatures } : unopened("bad");
}

/** gpg can be configured to forgive a failed integrity check, and text may be put beside the real. */
function isIntact(system: System, { find, statuses }: Run): boolean {
  if (find("DECRYPTION_FAILED", "BADMDC") || !find("DECRYPTION_OKAY")) return false;
  if (system !== OPENPGP) return true;
  const steps = statuses.filter(([word = ""]) => /^(PLAINTEXT|(BEGIN|END)_DECRYPTION)$/.test(word));
  return steps.length === 3 && steps[1]?.[0] === "PLAINTEXT" && find("GOODMDC") !== undefined;
}

/** Whether a key was at hand, so that the fault is the message's. */
function isDamaged({ find, output }: Run): boolean {
  const [, place, code] = find("ERROR") ?? [];
  if (place === "pkdecrypt_failed" && Number(code) >> 24 <= LAST_SOURCE_IN_GPG) return true;
  return output.length > 0 || find("DECRYPTION_KEY", "DECRYPTION_INFO", "NODATA") !== undefined;
}

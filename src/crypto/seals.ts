/** What is known of the protection of a part, once its message has been opened. */
import type { Part } from "../message/mime/part.ts";
import type { System } from "./gnupg.ts";
import type { Opened } from "./operations.ts";
import type { Signature } from "./signatures.ts";
import { isBlank } from "./wrapping.ts";

export interface Verdict extends Omit<Signature, "state"> {
  state: Signature["state"] | "not-sender";
  /** The name on the key, which is anyone's text. */
  signer: string | undefined;
}

/** One layer of protection. It covers the part that bears it, and nothing beside that. */
export interface Seal {
  system: System;
  /** Undefined if it was not encrypted. */
  decryption?: Opened["decryption"];
  verdicts: readonly Verdict[];
}

export interface SealedPart extends Part {
  /** The outermost first. */
  seals?: readonly Seal[];
  /** The part as it came, if all that was taken from it is a signature. */
  withSignature?: Part;
}

export function sealed(part: Part, seal: Seal): SealedPart {
  return { ...part, seals: [seal, ...sealsOn(part)] };
}

export function sealsOn(part: SealedPart): readonly Seal[] {
  return part.seals ?? [];
}

export function sealsIn(part: Part): Seal[] {
  return [...sealsOn(part), ...part.parts.flatMap(sealsIn)];
}

/** The part, and each one within that holds all that there is to read in it. */
export function wholeParts(part: Part): Part[] {
  const parts = part.type === "multipart/signed" ? part.parts.toSpliced(1, 1) : part.parts;
  const [only, another] = parts.filter((inner) => !isBlank(inner) || sealsOn(inner).length > 0);
  return only && !another ? [part, ...wholeParts(only)] : [part];
}

export function isDecrypted({ decryption }: Seal): boolean {
  return decryption === "decrypted";
}

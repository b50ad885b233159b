/** Holding a signature's key against the sender that the message names. */
import { bareAddress, parseAddresses } from "../message/address.ts";
import type { Header } from "../message/header.ts";
import type { Mh } from "../profile/mh.ts";
import { SMIME, type System } from "./gnupg.ts";
import { addressesOf, type Key, listKeys, pinnedKey } from "./keys.ts";
import type { Verdict } from "./seals.ts";
import type { Signature } from "./signatures.ts";

export function judge(mh: Mh, system: System, header: Header, signature: Signature): Verdict {
  const { state, key: id } = signature;
  const isKnown = id !== undefined && !["unknown-key", "bad", "unchecked"].includes(state);
  const [key] = isKnown ? listKeys(mh, system, [id]) : [];
  // Readers differ in which of several From fields they show, so each must be the signer's.
  const senders = header
    .getAll("From")
    .flatMap((field) => parseAddresses(field))
    .map((address) => bareAddress(address).toLowerCase());
  const isSigner = (sender: string): boolean => {
    if (key && addressesOf(key).includes(sender)) return true;
    const pinned = pinnedKey(mh, system, sender);
    return !!pinned && listKeys(mh, system, [pinned]).some(({ fingerprint }) => fingerprint === id);
  };
  const isSenders = (): boolean =>
    senders.every(isSigner) && (senders.length > 0 || !header.get("From"));
  return {
    ...signature,
    state: state === "good" && !isSenders() ? "not-sender" : state,
    signer: key && nameOn(system, key, senders[0]),
  };
}

/** A certificate has its holder's name first, and then each address by itself. */
function nameOn(system: System, { names }: Key, sender = ""): string | undefined {
  const isSenders = (name: string): boolean => `<${name}>`.toLowerCase().includes(`<${sender}>`);
  if (system !== SMIME) return names.find(isSenders) ?? names[0];
  const [subject = "", ...addresses] = names;
  const holder =
    /(?:^|,)CN=((?:\\.|[^,\\])+)/.exec(subject)?.[1]?.replace(/\\(?=[,+"])/g, "") ?? subject;
  return `${holder} ${addresses.find(isSenders) ?? addresses[0] ?? ""}`.trim();
}

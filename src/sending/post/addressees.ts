/** Who the address fields of a draft name, once aliases are expanded. */
import type { Aliases } from "../../aliases/aliases.ts";
import { typedField, withoutCodePage } from "../../building/legacy-text.ts";
import {
  type Address,
  bareAddress,
  formatAddress,
  parseAddresses,
  withAsciiHost,
} from "../../message/address.ts";
import { isPlainText } from "../../message/field-encoder.ts";
import type { Mh } from "../../profile/mh.ts";
import { hasStrayBytes } from "../../system/text.ts";

export interface Addressee extends Address {
  /** Whether it was written with no host, or came from an alias. */
  wasLocal: boolean;
}

interface Expansion {
  aliases: Aliases;
  /** See the habit `renamesLocalAddresses`. */
  renames: boolean;
}

/** What could end an address early in an SMTP command or an argument. */
const UNSAFE = /[\0-\x1f\x7f<>]/;

/** Addresses that cannot be used stay in the list, with an `error`. */
export function addresseesOf(mh: Mh, text: string, expansion: Expansion): Addressee[] {
  return parseAddresses(text.replaceAll("\n", ""))
    .flatMap((address): Addressee[] => {
      if (address.type !== "local" || address.mailbox === "") {
        // Raw UTF-8 may be meant (RFC 6532). No reader could tell what other bytes are.
        const sendable = hasStrayBytes(address.text) ? withEncodedNames(mh, address) : address;
        return [{ ...sendable, wasLocal: false }];
      }
      return expand(mh, address, expansion).map((member) => ({ ...member, wasLocal: true }));
    })
    .map((addressee) => ({ ...addressee, ...withAsciiHost(addressee) }))
    .map((addressee) => {
      const isUnsafe = UNSAFE.test(addressee.route + bareAddress(addressee));
      return isUnsafe ? { ...addressee, error: "illegal character in address" } : addressee;
    });
}

function expand(mh: Mh, address: Address, { aliases, renames }: Expansion): Address[] {
  const { mailbox, group } = address;
  const alias = aliases.find(mailbox);
  if (!alias) return [renames ? { ...address, text: mailbox, person: "", note: "" } : address];
  return parseAddresses(alias.members.join(",")).map((member) => {
    const isNamed = renames && alias.isVisible && member.person === "" && member.type !== "uucp";
    const named = isNamed ? { ...member, person: mailbox } : member;
    return { ...withEncodedNames(mh, named), group: group ?? member.group };
  });
}

/** Names from alias files and the profile arrive after mhbuild has encoded the rest. */
export function withEncodedNames(mh: Mh, address: Address): Address {
  const { person, note, error, group } = address;
  if (error || isPlainText(person + note) || !isPlainText(address.mailbox)) return address;
  return { ...address, ...parseAddresses(encodedAddresses(mh, formatAddress(address)))[0], group };
}

/** The name of a blind list in an alias file is not encoded yet either. */
function emptyGroup(mh: Mh, name: string): string {
  // An encoded word needs a space between it and the colon.
  return encodedAddresses(mh, `${name}: ;`).replace(/\?= ?: ?;$/, "?= : ;");
}

function encodedAddresses(mh: Mh, list: string): string {
  const field = typedField(mh, "To", withoutCodePage(mh, list));
  return field.replace(/\n */g, " ").slice("To:".length).trim();
}

/** What a field shows of its addressees: of a group, only the name. */
export function shownItems(
  mh: Mh,
  addressees: readonly Address[],
  isReformatted: boolean,
): string[] {
  return addressees.flatMap((address, index) => {
    const { group } = address;
    if (group !== undefined)
      return group === addressees[index - 1]?.group ? [] : emptyGroup(mh, group);
    return isReformatted ? formatAddress(address) : address.text;
  });
}

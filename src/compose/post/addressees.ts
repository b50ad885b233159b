/** Who the address fields of a draft name, once aliases are expanded. */
import { type Address, bareAddress, formatAddress, parseAddresses } from "../../message/address.ts";
import { encodeField, isPlainText } from "../../message/field-encoder.ts";
import type { Aliases } from "../aliases/aliases.ts";

export interface Addressee extends Address {
  /** Whether it was written with no host, or came from an alias. */
  wasLocal: boolean;
}

/** Addresses that cannot be used stay in the list, with an `error`. */
export function addresseesOf(text: string, aliases: Aliases): Addressee[] {
  return parseAddresses(text.replaceAll("\n", ""))
    .flatMap((address): Addressee[] => {
      const isName = address.type === "local" && address.mailbox !== "";
      return isName ? expand(address, aliases) : [{ ...address, wasLocal: false }];
    })
    .map((addressee) => {
      const hasControls = /[\0-\x1f\x7f]/.test(addressee.route + bareAddress(addressee));
      return hasControls ? { ...addressee, error: "control character in address" } : addressee;
    });
}

function expand({ mailbox, group }: Address, aliases: Aliases): Addressee[] {
  const alias = aliases.find(mailbox);
  return parseAddresses(alias?.members.join(",") ?? mailbox).map((member) => {
    const isNamed = member.person === "" && member.type !== "uucp" && alias?.isVisible;
    return {
      ...withEncodedNames(isNamed ? { ...member, person: mailbox } : member),
      group: group ?? member.group,
      wasLocal: true,
    };
  });
}

/** Names from alias files and the profile arrive after mhbuild has encoded the rest. */
export function withEncodedNames(address: Address): Address {
  const { person, note, error, group } = address;
  if (error || isPlainText(person + note) || !isPlainText(bareAddress(address))) return address;
  const field = encodeField("To", formatAddress(address)).replace(/\n */g, " ");
  return { ...address, ...parseAddresses(field.slice("To:".length))[0], group };
}

/** What a field shows of its addressees: of a group, only the name. */
export function shownItems(addressees: readonly Address[], isReformatted: boolean): string[] {
  return addressees.flatMap((address, index) => {
    const { group } = address;
    if (group !== undefined) return group === addressees[index - 1]?.group ? [] : `${group}: ;`;
    return isReformatted ? formatAddress(address) : address.text;
  });
}

/** mmh's `whom`: the addresses of a message's recipient fields, one a line. */
import { constants } from "node:fs";
import type { Aliases } from "../aliases/aliases.ts";
import { bareAddress, parseAddresses } from "../message/address.ts";
import { type Header, readHeader } from "../message/header.ts";
import { withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { attempt, fail } from "../system/errors.ts";
import { access, below } from "../system/files.ts";

/** Each of `kinds` names fields that are listed together. A hidden kind among others gets a heading. */
export function listFields(
  mh: Mh,
  paths: readonly string[],
  kinds: readonly string[][],
  aliases: Aliases,
): void {
  const headers = paths.map((path) => {
    attempt(`unable to open ${path}`, () => access(below(mh.cwd, path), constants.R_OK));
    return withSource(below(mh.cwd, path), readHeader);
  });
  for (const names of kinds) {
    const addresses = headers
      .flatMap((header) => addressesIn(header, names))
      .flatMap((text) => aliases.expand(text));
    const isSetOff = kinds.length > 1 && !names.includes("To") && addresses.length > 0;
    if (isSetOff) mh.stdout.line(`\t==${names.join().toUpperCase()}==`);
    for (const address of addresses) mh.stdout.line(address.replace(/\p{Cc}/gu, "?"));
  }
}

function addressesIn(header: Header, names: readonly string[]): string[] {
  const isResent = header.fields.some(({ name }) => /^resent-(to|[bd]?cc)$/i.test(name));
  const lists = names.flatMap((name) => header.getAll(isResent ? `Resent-${name}` : name));
  return lists.flatMap(parseAddresses).flatMap((address) => {
    if (address.error) fail(`illegal address: ${address.text}`);
    return address.mailbox === "" ? [] : bareAddress(address);
  });
}

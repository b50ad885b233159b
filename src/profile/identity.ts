/** Who the user is, for From: lines and for telling their mail from other people's. */
import { library } from "../system/libraries.ts";
import { ownUser, realName } from "../system/users.ts";
import type { Mh } from "./mh.ts";
import { transportSettings } from "./transport-settings.ts";

export function loginName(mh: Mh): string {
  return ownUser(mh).name;
}

/** The host part of the user's address. */
export function localHostName(mh: Mh): string {
  return inLocalDomain(mh, transportSettings(mh).get("localname") || library.os().hostname());
}

/** The name of this machine, whatever host the user's address has. */
export function realHostName(mh: Mh): string {
  return inLocalDomain(mh, library.os().hostname());
}

function inLocalDomain(mh: Mh, name: string): string {
  const domain = transportSettings(mh).get("localdomain");
  return domain ? `${name}.${domain}` : name;
}

/** The user's name as a phrase for a header: quoted if it has to be. */
export function fullName(mh: Mh): string {
  const name = mh.env.SIGNATURE || mh.profile.get("Signature") || realName(loginName(mh));
  return /[.,;:@<>()[\]\\]/.test(name) && !name.startsWith('"') ? `"${name}"` : name;
}

/** The user's whole address, as in `Ada <ada@example.org>`. */
export function localMailbox(mh: Mh): string {
  const own = mh.profile.get("Local-Mailbox") || mh.profile.get("Default-From");
  if (own) return own;
  const [address = `${loginName(mh)}@${localHostName(mh)}`] = accountMailboxes(mh);
  return address.includes("<") ? address : `${fullName(mh)} <${address}>`.trimStart();
}

/** The `-address` of each account. A fault elsewhere in an entry must not stop a listing. */
export function accountMailboxes({ profile }: Mh): string[] {
  return profile.entries
    .filter(({ name }) => /^account-/i.test(name))
    .flatMap(({ value }) => /.*(?<!\S)-address\s+(.+?)\s*(?=\s-[a-z]|$)/is.exec(value)?.[1] ?? [])
    .map((text) => text.replace(/\s+/g, " ").replace(/^(["'])(.*)\1$/, "$2"));
}

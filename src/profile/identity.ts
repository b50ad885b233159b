/** Who the user is, for From: lines and for telling their mail from other people's. */
import { FORBIDDEN, MISSING, tolerating } from "../system/errors.ts";
import { readTextFile } from "../system/files.ts";
import { library } from "../system/libraries.ts";
import type { Mh } from "./mh.ts";
import { transportSettings } from "./transport-settings.ts";

export function loginName({ env }: Mh): string {
  // A container may run us under a user id that has no passwd entry.
  const account = tolerating(["ERR_SYSTEM_ERROR"], () => library.os().userInfo().username);
  return account ?? (env.USER || env.LOGNAME || "unknown");
}

/** The host part of the user's address. */
export function localHostName(mh: Mh): string {
  const settings = transportSettings(mh);
  const name = settings.get("localname") || library.os().hostname();
  const domain = settings.get("localdomain");
  return domain ? `${name}.${domain}` : name;
}

/** The user's name as a phrase for a header: quoted if it has to be. */
export function fullName(mh: Mh): string {
  const name = mh.env.SIGNATURE || mh.profile.get("Signature") || accountName(mh);
  return /[.,;:@<>()[\]\\]/.test(name) && !name.startsWith('"') ? `"${name}"` : name;
}

function accountName(mh: Mh): string {
  const accounts = tolerating([...MISSING, ...FORBIDDEN], () => readTextFile("/etc/passwd")) ?? "";
  const prefix = `${loginName(mh)}:`;
  const account = accounts.split("\n").find((line) => line.startsWith(prefix));
  return account?.split(":")[4]?.split(",")[0] ?? "";
}

/** The user's whole address, as in `Ada <ada@example.org>`. */
export function localMailbox(mh: Mh): string {
  const own = mh.profile.get("Local-Mailbox") || mh.profile.get("Default-From");
  return own || `${fullName(mh)} <${loginName(mh)}@${localHostName(mh)}>`.trimStart();
}

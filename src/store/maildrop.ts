import { resolve } from "node:path";
import { loginName } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { transportSettings } from "../profile/transport-settings.ts";
import { below } from "../system/files.ts";

/** Where inc looks for mail unless it is given a file. */
export function userMaildrop(mh: Mh): string {
  const named = mh.env.MAILDROP || mh.profile.get("MailDrop");
  return named ? pathFrom(mh, mh.root, named) : systemMaildrop(mh);
}

/** A name starts from `directory`, unless with `/`, `./` or `../`. */
export function pathFrom({ cwd }: Mh, directory: string, name: string): string {
  return /^\.\.?\//.test(name) ? resolve(cwd, name) : below(directory, name);
}

/** Where the system delivers an account's mail, as mts.conf has it. */
export function systemMaildrop(mh: Mh, account = { name: loginName(mh), home: mh.home }): string {
  const settings = transportSettings(mh);
  const directory = (settings.get("mmdfldir") ?? "/var/mail") || account.home;
  return below(directory, settings.get("mmdflfil") || account.name);
}

/** The path for the argument of `-file`. A dash, for a standard stream, stays as it is. */
export function mailboxPath({ cwd }: Mh, name: string): string {
  return name === "-" ? name : below(cwd, name.replace(/^(?:\.\/+)+/, ""));
}

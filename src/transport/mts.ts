/** Which mail transport system takes outgoing mail, by the switches, mts.conf and the profile. */
import type { Security } from "../account/security.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { transportSettings } from "../profile/transport-settings.ts";
import { fail } from "../system/errors.ts";

export interface MtsOptions extends Security {
  mts?: string;
  sendmail?: string;
  server?: string;
  port?: string;
  /** Our name in EHLO. */
  client?: string;
  credentials?: string;
  verbose?: boolean;
  watch?: boolean;
}

const METHODS = ["smtp", "sendmail/smtp", "sendmail/pipe"] as const;

export function mtsMethod(mh: Mh, { mts }: MtsOptions): (typeof METHODS)[number] {
  const { defaultMts, posterReadsProfile } = sendingHabits(mh.dialect);
  // Someone whose profile names a sendmail means it to be used, whatever the site prefers.
  const isInProfile = posterReadsProfile && mh.profile.get("Sendmail");
  const siteMethod = isInProfile ? undefined : transportSettings(mh).get("mts");
  const name = mts ?? (siteMethod || defaultMts);
  const wanted = name.toLowerCase().replace(/^sendmail$/, "sendmail/smtp");
  return METHODS.find((method) => method === wanted) ?? fail(`unsupported mts selection "${name}"`);
}

/** The program, perhaps with arguments of its own. */
export function sendmailProgram(mh: Mh, { sendmail }: MtsOptions): string {
  const settings = [transportSettings(mh).get("sendmail"), mh.profile.get("Sendmail")];
  if (sendingHabits(mh.dialect).posterReadsProfile) settings.reverse();
  return sendmail ?? settings.find(Boolean) ?? "/usr/sbin/sendmail";
}

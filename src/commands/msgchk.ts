import { formatDate, localDate } from "../message/date.ts";
import type { Mh } from "../profile/mh.ts";
import { transportSettings } from "../profile/transport-settings.ts";
import { systemMaildrop } from "../store/maildrop.ts";
import { defineCommand, type Given } from "../switches/command.ts";
import { type SwitchValues, toggle, value, versionAndHelp } from "../switches/declare.ts";
import {
  authserviceSwitch,
  popAccountSwitches,
  proxySwitch,
  saslSwitches,
  snoopSwitch,
  tlsSwitches,
} from "../switches/security.ts";
import { attempt, fail } from "../system/errors.ts";
import { stat } from "../system/files.ts";
import { plural } from "../system/text.ts";
import { findUser } from "../system/users.ts";

const switches = {
  date: toggle("say when the mail was last read (the default)"),
  notify: value("type", "report drops of this type: mail, nomail or all (the default)"),
  nonotify: value("type", "do not report drops of this type"),
  ...popAccountSwitches,
  ...versionAndHelp(),
  ...snoopSwitch,
  ...saslSwitches,
  ...authserviceSwitch,
  ...tlsSwitches,
  ...proxySwitch,
};

type Options = SwitchValues<typeof switches>;

interface Finding {
  /** Such as "new mail waiting"; undefined if there is none. */
  mail: string | undefined;
  /** What ends the line, in either case. */
  detail: string;
}

export const msgchk = defineCommand({
  summary: "say whether mail is waiting",
  usage: "[switches] [users ...]",
  switches,
  async run({ switches, operands, given }, mh) {
    const notices = wantedNotices(given);
    const host = switches.host ?? transportSettings(mh).get("pophost");
    const named = switches.user === undefined ? operands : [...operands, switches.user];
    let status = 0;
    for (const user of named.length > 0 ? named : [undefined]) {
      const finding = host
        ? await checkServer(mh, { ...switches, host, user })
        : checkSpool(mh, user, switches);
      if (!finding) continue;
      if (!finding.mail) status = 1;
      if (notices.has(finding.mail ? "mail" : "nomail")) {
        mh.stdout.line(sentence(user, finding));
      }
    }
    return status;
  },
});

function wantedNotices(given: readonly Given[]): Set<string> {
  const types = ["mail", "nomail"];
  const wanted = new Set(types);
  for (const { name, value = "" } of given) {
    if (name !== "notify" && name !== "nonotify") continue;
    const chosen = types.filter((type) => type.startsWith(value) || "all".startsWith(value));
    if (chosen.length === 0) fail(`-${name} ${value} unknown`);
    for (const type of chosen) {
      if (name === "notify") wanted.add(type);
      else wanted.delete(type);
    }
  }
  return wanted;
}

function checkSpool(
  mh: Mh,
  user: string | undefined,
  { date = true }: Options,
): Finding | undefined {
  const account = user === undefined ? undefined : findUser(mh, user);
  if (user !== undefined && !account) {
    mh.warn(`no such user as ${user}`);
    return undefined;
  }
  const path = systemMaildrop(mh, account);
  const stats = attempt(`unable to read ${path}`, () => stat(path));
  if (!stats) return { mail: undefined, detail: "" };
  const age = stats.atimeMs > stats.mtimeMs ? "old" : "new";
  return {
    mail: stats.size > 0 ? `${age} mail waiting` : undefined,
    detail: date ? `; last read on ${formatDate(localDate(stats.atime))}` : "",
  };
}

async function checkServer(mh: Mh, account: Options & { host: string }): Promise<Finding> {
  const { openPopSession } = await import("../transport/pop.ts");
  const session = await openPopSession(mh, account);
  try {
    const { messages, bytes } = await session.status();
    await session.quit();
    const mail = messages > 0 ? `${plural(messages, "message")} (${bytes} bytes)` : undefined;
    return { mail, detail: ` on ${account.host}` };
  } finally {
    session.close();
  }
}

function sentence(user: string | undefined, { mail, detail }: Finding): string {
  const [has, lacks] = user ? [`${user} has`, `${user} doesn't`] : ["You have", "You don't"];
  return (mail ? `${has} ${mail}` : `${lacks} have any mail waiting`) + detail;
}

import { appendToAudit, listArrivals, startAudit } from "../delivery/arrival-report.ts";
import { Arrivals, type Drop } from "../delivery/drops/arrivals.ts";
import { localDrop } from "../delivery/drops/local.ts";
import { createScanner, type Scanner } from "../listing/scan-line.ts";
import type { Mh } from "../profile/mh.ts";
import { transportSettings } from "../profile/transport-settings.ts";
import { announcingAfter } from "../store/changes.ts";
import { ensureDestination } from "../store/folders/create.ts";
import { inboxFolder, setCurrentFolder, splitOperands } from "../store/folders/names.ts";
import { mailboxPath, userMaildrop } from "../store/maildrop.ts";
import { MessageSet } from "../store/sequences/message-set.ts";
import { defineCommand } from "../switches/command.ts";
import {
  count,
  fileOrDash,
  sets,
  type SwitchValues,
  toggle,
  value,
  versionAndHelp,
} from "../switches/declare.ts";
import { formSwitches } from "../switches/forms.ts";
import {
  authserviceSwitch,
  popAccountSwitches,
  proxySwitch,
  saslSwitches,
  snoopSwitch,
  tlsSwitches,
} from "../switches/security.ts";
import { fail } from "../system/errors.ts";

const usage = "[+folder] [switches]";

const switches = {
  audit: value("audit-file", "append the listing to this file too"),
  noaudit: sets("audit", "", "keep no audit file"),
  changecur: toggle("make the first new message current (the default)"),
  file: value("name", "take mail from this mailbox or Maildir, or - for standard input", {
    accepts: fileOrDash,
  }),
  ...formSwitches,
  ...popAccountSwitches,
  silent: toggle("print no listing and ask no question"),
  truncate: toggle("remove the mail from where it was (the default without -file)"),
  width: count("columns", "cut lines at this width; 0 for no limit"),
  ...versionAndHelp(),
  ...snoopSwitch,
  ...saslSwitches,
  ...tlsSwitches,
  ...authserviceSwitch,
  ...proxySwitch,
  mboxrd: toggle("undo the quoting of From lines that packf -mboxrd does", { origin: "ours" }),
  account: value("name", "sync this account's inbox, and list its new mail", { origin: "ours" }),
  rules: toggle("file the new mail by your rules, as mhrules does", { origin: "ours" }),
};

type Options = SwitchValues<typeof switches>;

export const inc = defineCommand({
  summary: "bring new mail into a folder",
  usage,
  switches,
  async run({ switches, operands, given }, mh) {
    const source = given.findLast(({ name = "" }) => /^(account|file|host)$/.test(name));
    const sync = source?.name === "account" ? await import("../sync/drop.ts") : undefined;
    const inbox = sync?.accountInbox(mh, source?.value ?? "", switches);
    const { folder = inbox?.folder ?? inboxFolder(mh), rest } = splitOperands(mh, operands);
    if (rest.length > 0) fail(`usage: ${mh.name} ${usage}`);
    const ruler = switches.rules ? await import("../delivery/rules/rules.ts") : undefined;
    const rules = ruler?.readRules(mh) ?? [];
    const arrivals = new Arrivals(mh, folder, switches.changecur ?? true);
    const drop =
      (await (inbox ? inbox.drop(folder) : findDrop(mh, folder, switches))) ??
      fail("no mail to incorporate");
    try {
      // A hook may deliver mail itself, so the drop must be unlocked first.
      await announcingAfter(mh, () => incorporate(mh, drop, arrivals, switches));
    } finally {
      drop.close?.();
    }
    if (ruler) {
      const messages = MessageSet.of(arrivals.numbers);
      const rulings = await ruler.applyRules(mh, rules, [{ folder, messages }]);
      if (!switches.silent) for (const each of rulings) mh.stdout.line(ruler.describeRuling(each));
    }
    return Number(arrivals.isIncomplete);
  },
});

async function findDrop(mh: Mh, folder: string, options: Options): Promise<Drop | undefined> {
  const { file, mboxrd, truncate = file === undefined } = options;
  if (file !== undefined) {
    return localDrop(mh, mailboxPath(mh, file), { truncate, folder, mboxrd });
  }
  const host = options.host ?? (mh.env.MAILHOST || transportSettings(mh).get("pophost"));
  if (!host) return localDrop(mh, userMaildrop(mh), { truncate, folder, mboxrd });
  const { popDrop } = await import("../delivery/drops/pop.ts");
  return popDrop(mh, { ...options, host }, { truncate, folder });
}

async function incorporate(
  mh: Mh,
  drop: Drop,
  arrivals: Arrivals,
  options: Options,
): Promise<void> {
  const { silent = false } = options;
  const { folder } = arrivals;
  const scanner = createScanner(mh, { ...options.form, width: options.width });
  ensureDestination(mh, folder, silent ? false : undefined);
  const origin = options.file ? `-ms ${mailboxPath(mh, options.file)}` : drop.origin;
  const audit = options.audit && startAudit(mh, options.audit, origin);
  if (!silent) mh.stdout.line(`Incorporating new mail into ${folder}...\n`);

  try {
    await drop.deliver(arrivals);
  } finally {
    arrivals.discard();
    // This comes last, so that a slow or closed pipe neither holds up nor cuts short the move.
    if (arrivals.numbers.length > 0) report(mh, arrivals, scanner, { audit, silent });
  }
  if (drop.remark && !silent) mh.stdout.line(drop.remark);
  if (arrivals.numbers.length === 0) mh.warn("no messages incorporated, continuing...");
}

function report(mh: Mh, arrivals: Arrivals, scanner: Scanner, { audit, silent }: Options): void {
  setCurrentFolder(mh, arrivals.folder);
  mh.context.save();
  if (audit) appendToAudit(mh, audit, (file) => listArrivals(mh, arrivals, scanner, file));
  if (!silent) listArrivals(mh, arrivals, scanner, mh.stdout);
}

import type { Account, Server } from "../account/account.ts";
import { accountNamed } from "../account/entry.ts";
import { logIn } from "../account/oauth/login.ts";
import { Service } from "../account/oauth/service.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { fail } from "../system/errors.ts";

const { help, ...versions } = versionAndHelp();

export const mhlogin = defineCommand({
  summary: "log in to a mail provider by OAuth",
  usage: "[switches]",
  switches: {
    user: value("username", "your name at the provider, usually your address"),
    saslmech: value("", "the SASL mechanism, which can only be xoauth2"),
    authservice: value("", "gmail, microsoft, or a service that your profile describes"),
    browser: value("", "open the provider's page with this command"),
    snoop: flag("print the conversation with the provider, hiding secrets"),
    help,
    ...versions,
    account: value("name", "log in for this account of your profile", { origin: "ours" }),
    device: toggle("log in by a code, on any device (the default for microsoft)", {
      origin: "ours",
    }),
  },
  async run({ switches, operands }, mh) {
    if (operands.length > 0) fail("extraneous arguments");
    const { account, saslmech = "xoauth2", snoop } = switches;
    if (saslmech.toLowerCase() !== "xoauth2") fail("only -saslmech xoauth2 is supported");
    const servers = account === undefined ? [] : serversOf(accountNamed(mh, account));
    const missing =
      account === undefined
        ? "missing -authservice switch"
        : `account-${account} has no -authservice`;
    const service = new Service(
      mh,
      switches.authservice ?? servers[0]?.authservice ?? fail(missing),
    );
    const users = switches.user ? [switches.user] : servers.flatMap(({ user }) => user ?? []);
    if (users.length === 0) fail("missing -user switch");
    for (const user of new Set(users)) await logIn({ mh, service, user, snoop }, switches);
  },
});

function serversOf({ imap, smtp }: Account): Server[] {
  return [imap ?? [], smtp ?? []].flat();
}

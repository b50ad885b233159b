/** Looks at each account's entry and secrets, and tries its logins. It never asks for a password. */
import type { Account, Server } from "../../account/account.ts";
import { storedCredentials } from "../../account/credentials.ts";
import { accountNamed, accountNames } from "../../account/entry.ts";
import { Service } from "../../account/oauth/service.ts";
import type { Mh } from "../../profile/mh.ts";
import { describeError, fail } from "../../system/errors.ts";
import { loginsOf } from "../logins.ts";
import type { Finding } from "./finding.ts";
import { looseMode, READABLE } from "./store.ts";

/** Prints a line for each server that works. */
export async function examineAccounts(mh: Mh, offline: boolean): Promise<Finding[]> {
  const findings: Finding[] = [];
  const accounts: Account[] = [];
  for (const name of accountNames(mh)) {
    try {
      accounts.push(accountNamed(mh, name));
    } catch (error) {
      findings.push({ problem: describeError(error) });
    }
  }
  const services = accounts.flatMap(({ imap, smtp }) => (imap ?? smtp)?.authservice ?? []);
  const tokenFiles = new Set(services.map((name) => new Service(mh, name).tokenFile));
  findings.push(...[...tokenFiles].flatMap((path) => looseMode(path, READABLE)));

  for (const account of accounts) {
    findings.push(...clashes(account, accounts));
    for (const { protocol, server, attempt } of loginsOf(mh, account)) {
      const title = `${account.name}: ${protocol} at ${server.host} as ${server.user ?? ""}`;
      try {
        if (!offline) await attempt(storedPassword(mh, server));
        mh.stdout.line(`Account:   ${title} ${offline ? "was not tried" : "works"}`);
        mh.stdout.flush();
      } catch (error) {
        findings.push({ problem: `account-${account.name}: ${protocol}: ${describeError(error)}` });
      }
    }
  }
  return findings;
}

function storedPassword(mh: Mh, server: Server): string | undefined {
  if (server.authservice) return undefined;
  const { password } = storedCredentials(mh, server);
  return password ?? fail(`no password is stored for ${server.user ?? ""} at ${server.host}`);
}

function clashes(account: Account, accounts: readonly Account[]): Finding[] {
  const first = accounts.find(({ imap, folder }) => imap && folder === account.folder);
  if (!account.imap || !first || first === account) return [];
  return [
    { problem: `account-${account.name} needs a -folder other than account-${first.name}'s` },
  ];
}

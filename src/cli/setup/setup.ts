/** `mmh setup ADDRESS`. The profile and the password are written only once both logins work. */
import { type Account, inboxOf, type Server } from "../../account/account.ts";
import { credentialsSource } from "../../account/credentials.ts";
import { accountNamed } from "../../account/entry.ts";
import { logIn } from "../../account/oauth/login.ts";
import { grantFor, tokenCredentials } from "../../account/oauth/tokens.ts";
import { parseAddresses } from "../../message/address.ts";
import { localMailbox } from "../../profile/identity.ts";
import { locateProfile } from "../../profile/location.ts";
import type { Mh } from "../../profile/mh.ts";
import { parseDateLimit } from "../../search/dates.ts";
import { unseenSequences } from "../../store/sequences/selection.ts";
import { attempt, describeError, fail } from "../../system/errors.ts";
import { exists, makeDirectory } from "../../system/files.ts";
import type { Host } from "../../system/host.ts";
import { loginsOf } from "../logins.ts";
import { openMh } from "../run.ts";
import { chooseName, newEntries, writeEntries } from "./entries.ts";
import type { SetupOptions } from "./options.ts";
import { keepPassword, keptPassword, readPassword } from "./password.ts";
import { providerOfServer } from "./providers.ts";
import { Questions } from "./questions.ts";
import { chooseServers } from "./servers.ts";

export async function setup(host: Host, options: SetupOptions): Promise<number> {
  const { address, since, check = true } = options;
  if (!/^[^\s<>,]+@[^\s<>,@/]+$/.test(address) || parseAddresses(address)[0]?.type !== "network") {
    fail(`${address} is not an address such as tess@work.example`);
  }
  if (since && !parseDateLimit(since, host.now())) fail(`unable to parse --since ${since}`);
  const before = openMh(host, "mmh", { needsNoProfile: !exists(locateProfile(host).path) });
  const questions = new Questions(before, options.yes);
  const name = chooseName(before, options);
  const urls = await chooseServers(before, options, questions);
  const entries = newEntries(before, { ...options, name }, urls, questions);
  const mh = { ...before, profile: before.profile.extendedBy(entries) };
  const account = accountNamed(mh, name);
  const logins = loginsOf(mh, account);
  const servers = logins.map(({ server }) => server);

  if (check) for (const server of servers) await ensureTokens(mh, server, options);
  const secret = choosePassword(mh, servers, options);
  for (const { protocol, server, attempt } of check ? logins : []) {
    await attempt(secret?.password).catch((error: unknown) =>
      fail(`${protocol}: ${describeError(error)}; the account was not added`),
    );
    mh.stdout.line(`${protocol}: logged in to ${server.host} as ${server.user ?? ""}`);
    mh.stdout.flush();
  }

  const question = `Keep the password in ${secret?.netrc ?? ""}, which only you can read?`;
  if (secret && (options["save-password"] ?? questions.agrees(question))) {
    makePrivateDirectory(mh);
    for (const server of servers) keepPassword(secret.netrc, server, secret.password);
    mh.stdout.line(`The password is in ${secret.netrc}`);
  }
  writeEntries(before, entries);
  mh.stdout.line(`Added account-${name} to ${mh.profile.path}`);
  return finish(
    mh,
    account,
    options.sync ?? (questions.areAsked && questions.agrees("Fetch the mail now?")),
  );
}

async function ensureTokens(mh: Mh, server: Server, options: SetupOptions): Promise<void> {
  if (!server.authservice) return;
  makePrivateDirectory(mh);
  const grant = grantFor(mh, server.authservice, server);
  await tokenCredentials(grant).catch(() => logIn(grant, options));
}

/** Gives undefined where the account's `credentials` can supply one already. */
function choosePassword(
  mh: Mh,
  servers: readonly Server[],
  options: SetupOptions,
): { password: string; netrc: string } | undefined {
  const [imap] = servers;
  const file = options["password-file"];
  const isUnwanted = options.check === false && options["save-password"] === false;
  if (!imap || imap.authservice || isUnwanted) return undefined;
  const source = credentialsSource(mh, imap.credentials);
  if (source.style === "command") return undefined;
  const kept = file === undefined ? servers.map((each) => keptPassword(source.path, each)) : [];
  if (kept.length > 0 && kept.every(Boolean)) return undefined;
  if (file === undefined && !kept[0] && providerOfServer(imap.host)?.password === "app") {
    mh.stdout.line("This provider wants an app password: make one in its security settings.");
  }
  return { password: kept[0] ?? readPassword(mh, imap, file), netrc: source.path };
}

function makePrivateDirectory({ directory, profile }: Mh): void {
  attempt(`unable to create ${directory}`, () => makeDirectory(directory, profile.folderMode));
}

async function finish(mh: Mh, account: Account, syncs: boolean): Promise<number> {
  if (!localMailbox(mh).includes(account.address)) {
    mh.stdout.line(`A draft goes out by this account when it is From: ${account.address}`);
  } else if (!mh.profile.get("Local-Mailbox")) {
    mh.stdout.line(`Drafts are From: ${account.address}, unless you set Local-Mailbox.`);
  }
  if (unseenSequences(mh).length === 0) {
    mh.stdout.line('To share what you have read, add "Unseen-Sequence: unseen" to the profile.');
  }
  const status = syncs ? await mh.run("mhsync", ["-account", account.name]) : 0;
  const scan = `"scan +${inboxOf(mh, account)}" lists`;
  if (status === 0)
    mh.stdout.line(syncs ? `${scan} your mail.` : `"mhsync" fetches your mail, and ${scan} it.`);
  return status;
}

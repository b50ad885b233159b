/** What set-up adds to the profile. */
import { constants } from "node:fs";
import type { Account } from "../../account/account.ts";
import { credentialsSource } from "../../account/credentials.ts";
import { accountNames, accountsOf } from "../../account/entry.ts";
import { Service } from "../../account/oauth/service.ts";
import { install } from "../../commands/install-mh.ts";
import { type Entry, formatEntries } from "../../profile/entries.ts";
import { fullName } from "../../profile/identity.ts";
import type { Mh } from "../../profile/mh.ts";
import { MODERN_ENTRY } from "../../profile/style.ts";
import { listFolder } from "../../store/cache/listings.ts";
import { folderPath, inboxFolder } from "../../store/folders/names.ts";
import { attempt, fail } from "../../system/errors.ts";
import { access, exists, readTextFile, replaceFile } from "../../system/files.ts";
import type { SetupOptions } from "./options.ts";
import { providerOfServer } from "./providers.ts";
import type { Questions } from "./questions.ts";

/** The domain's first word, with a number if that is taken. */
export function chooseName(mh: Mh, { address, name }: SetupOptions): string {
  const twin = accountsOf(mh).find((each) => each.address.toLowerCase() === address.toLowerCase());
  if (twin) fail(`${address} is set up already, as account-${twin.name} in ${mh.profile.path}`);
  const taken = accountNames(mh);
  if (name !== undefined) {
    return taken.includes(name.toLowerCase()) ? fail(`there is an account-${name} already`) : name;
  }
  const word = /@([a-z\d][\w-]*)\.[^@]*$/i.exec(address)?.[1]?.toLowerCase() ?? "mail";
  let number = 1;
  while (taken.includes(number > 1 ? `${word}${number}` : word)) number++;
  return number > 1 ? `${word}${number}` : word;
}

export function newEntries(
  mh: Mh,
  options: SetupOptions & { name: string },
  { imap, smtp }: Record<"imap" | "smtp", URL>,
  questions: Questions,
): Entry[] {
  const { address, name, since, notls } = options;
  const isNew = !exists(mh.profile.path);
  const signature = options["full-name"] ?? (isNew && questions.optional("Your name", ""));
  const phrase = signature && fullName({ ...mh, env: { SIGNATURE: signature } });
  const from = phrase ? `${phrase} <${address}>` : address;
  const folder = options.folder ?? chooseFolder(mh, name, questions);
  const authservice = options.authservice ?? usualService(mh, imap.hostname, options);
  const switches = {
    address: from,
    imap: readable(imap),
    smtp: readable(smtp),
    folder: folder.replace(/^\+?(?=.)/, "+"),
    since,
    authservice,
    credentials: authservice ? undefined : ownCredentials(mh, options),
  };
  const words = Object.entries(switches).flatMap(([key, text]) =>
    text ? `-${key} ${quoted(text)}` : [],
  );
  const entries = [
    ...(isNew ? [MODERN_ENTRY, { name: "Local-Mailbox", value: from }] : []),
    { name: `account-${name}`, value: [...words, ...(notls ? ["-notls"] : [])].join(" ") },
    ...clientEntries(mh, authservice, options, questions),
  ];
  const broken = entries.find((entry) => /[\p{Cc}]/u.test(entry.name + entry.value));
  return broken ? fail(`${broken.name} cannot hold a control character`) : entries;
}

/** Mail that is here already is not mixed with the account's, unless the user says so. */
function chooseFolder(mh: Mh, name: string, questions: Questions): string {
  const inbox = folderPath(mh, inboxFolder(mh));
  const isInUse =
    accountsOf(mh).some(({ imap }: Account) => imap) ||
    (exists(inbox) && !listFolder(mh, inbox).messages.isEmpty);
  return isInUse ? questions.optional("Keep its folders below", `+${name}`) : "";
}

/** OAuth, where the provider takes nothing else or the user has a client for it. */
function usualService(mh: Mh, host: string, options: SetupOptions): string | undefined {
  const { authservice, password } = providerOfServer(host) ?? {};
  if (!authservice || (options["password-file"] ?? options["password-command"])) return undefined;
  const client = options["client-id"] ?? new Service(mh, authservice).get("client_id");
  return password === "none" || client ? authservice : undefined;
}

/** The account gets a setting of its own, so that the profile's serves the others as before. */
function ownCredentials(mh: Mh, options: SetupOptions): string | undefined {
  const command = options["password-command"];
  if (command !== undefined) return `command:${command}`;
  const needsFile = options["password-file"] && credentialsSource(mh).style === "command";
  return needsFile ? "legacy" : undefined;
}

function clientEntries(
  mh: Mh,
  authservice: string | undefined,
  { "client-id": id, "client-secret": secret }: SetupOptions,
  questions: Questions,
): Entry[] {
  if (!authservice) return (id ?? secret) ? fail("an OAuth client needs --authservice") : [];
  const service = new Service(mh, authservice);
  if (id === undefined && !service.get("client_id")) {
    mh.stdout.line('OAuth needs a client of your own. "mmh help accounts" shows how to get one.');
    id = questions.required("Client ID", "client-id");
    secret ??= questions.optional("Client secret, if it has one", "");
  }
  return (["client_id", "client_secret"] as const).flatMap((setting, index) => {
    const [name, value] = [service.entryFor(setting), [id, secret][index]];
    if (!value || value === service.get(setting)) return [];
    return mh.profile.own(name) === undefined
      ? { name, value }
      : fail(`the profile has another ${name}`);
  });
}

function readable({ href }: URL): string {
  return href.replaceAll("%40", "@").replace(/\/$/, "");
}

function quoted(text: string): string {
  if (!/^["'-]|\s/.test(text)) return text;
  const quote = ['"', "'"].find((mark) => !text.includes(mark));
  return quote ? quote + text + quote : fail(`the profile cannot quote both " and ' in ${text}`);
}

/** A profile that exists only grows at its end. */
export function writeEntries(mh: Mh, entries: readonly Entry[]): void {
  const { path } = mh.profile;
  if (!exists(path)) {
    install(mh, mh.profile.get("Path") ?? "", entries);
    return;
  }
  attempt(`unable to write ${path}`, () => {
    access(path, constants.W_OK);
    replaceFile(path, readTextFile(path).replace(/(?<!\n)$/, "\n") + formatEntries(entries));
  });
}

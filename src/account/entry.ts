/** The `account-NAME` entries of the profile. See docs/accounts.md. */
import { bareAddress, parseAddresses } from "../message/address.ts";
import type { Mh } from "../profile/mh.ts";
import { describeError, fail } from "../system/errors.ts";
import type { Account, Server } from "./account.ts";

const PREFIX = "account-";
const WITH_VALUE = [
  "address",
  "imap",
  "smtp",
  "folder",
  "since",
  "authservice",
  "saslmech",
  "credentials",
  "key",
];
const WITH_LIST = ["only", "except", "keywords"];
const TOGGLES = ["tls", "certverify", "sentcopy", "sign", "smime"];

const PORTS: Record<string, string> = { imap: "143", imaps: "993", smtp: "587", smtps: "465" };

/** The arguments of each switch in an entry. A toggle has `true` or `false`. */
type Given = Map<string, string[]>;

/** In the order of the profile. The first is the default. */
export function accountNames({ profile }: Mh): string[] {
  const names = profile.entries.map(({ name }) => name.toLowerCase());
  const own = names.filter((name) => name.startsWith(PREFIX));
  return [...new Set(own)].map((name) => name.slice(PREFIX.length));
}

export function accountsOf(mh: Mh): Account[] {
  return accountNames(mh).map((name) => accountNamed(mh, name));
}

/** For where one that is wrongly described must not stop the work on others. */
export function usableAccounts(mh: Mh): Account[] {
  return accountNames(mh).flatMap((name) => {
    try {
      return accountNamed(mh, name);
    } catch {
      return [];
    }
  });
}

export function accountNamed(mh: Mh, name: string): Account {
  const text = mh.profile.get(PREFIX + name) ?? fail(`the profile has no ${PREFIX}${name} entry`);
  try {
    if (!/^\w[\w.@+-]*$/.test(name)) fail("the name may have only letters, digits and . @ + - _");
    return describedBy(name.toLowerCase(), readSwitches(text));
  } catch (error) {
    return fail(`${PREFIX}${name}: ${describeError(error)}`);
  }
}

/** Unlike a command's entry, this one may quote a word that has spaces, as folders and names do. */
function readSwitches(text: string): Given {
  const words = Array.from(text.matchAll(/"([^"]*)"(?!\S)|'([^']*)'(?!\S)|\S+/g), (match) => ({
    text: match[1] ?? match[2] ?? match[0],
    isSwitch: /^-[a-z]/i.test(match[0]),
  }));
  const given: Given = new Map();
  for (let word = words.shift(); word; word = words.shift()) {
    const name = word.isSwitch ? word.text.slice(1) : fail(`expected a switch, not ${word.text}`);
    const toggle = TOGGLES.find((known) => name === known || name === `no${known}`);
    const isList = WITH_LIST.includes(name);
    if (toggle) given.set(toggle, [String(name === toggle)]);
    else if (isList || WITH_VALUE.includes(name)) {
      const end = words.findIndex(({ isSwitch }) => isSwitch);
      const values = words.splice(0, end < 0 ? Infinity : end).map(({ text }) => text);
      if (values.length === 0) fail(`missing argument to -${name}`);
      if (values.length > 1 && !isList && name !== "address") fail(`quote what follows -${name}`);
      given.set(name, isList ? [...(given.get(name) ?? []), ...values] : [values.join(" ")]);
    } else fail(`-${name} unknown`);
  }
  return given;
}

function describedBy(name: string, given: Given): Account {
  const one = (key: string): string | undefined => given.get(key)?.[0];
  const from = one("address") ?? fail("-address is missing");
  const [mailbox, another] = parseAddresses(from);
  if (mailbox?.type !== "network" || another) fail(`-address needs one whole address, not ${from}`);
  const address = bareAddress(mailbox);
  const server = (protocol: string): Server | undefined => {
    const url = one(protocol);
    if (url === undefined) return undefined;
    const { isTls, user = address, ...place } = parseUrl(protocol, url);
    const authservice = one("authservice");
    return {
      ...place,
      user,
      tls: isTls ? "initial" : one("tls") === "false" ? "none" : "starttls",
      certverify: one("certverify") !== "false",
      credentials: one("credentials"),
      authservice,
      saslmech: one("saslmech") ?? (authservice && "xoauth2"),
    };
  };
  const folder = (one("folder") ?? "").replace(/^\+|\/+$/g, "");
  if (/^[/@]|(^|\/)\.\.?(\/|$)/.test(folder)) fail("-folder must be below the mail root");
  return {
    name,
    address,
    from,
    imap: server("imap"),
    smtp: server("smtp"),
    folder,
    only: given.get("only") ?? [],
    except: given.get("except") ?? [],
    since: one("since"),
    keywords: (given.get("keywords") ?? []).flatMap((word) => word.split(",")).filter(Boolean),
    sentCopy: given.has("sentcopy") ? one("sentcopy") === "true" : undefined,
    signing: { sign: one("sign") === "true", smime: one("smime") === "true", key: one("key") },
  };
}

/** A user name is often an address, so its `@` need not be escaped. */
function parseUrl(protocol: string, url: string): Server & { isTls: boolean } {
  const pattern = /^(\w+):\/\/(?:(.+)@)?(?:\[([\da-f:.]+)\]|([^\s:/@[\]]+))(?::(\d+))?\/?$/i;
  const [, scheme = "", user, literal, host = literal, port] = pattern.exec(url) ?? [];
  // The URL is not quoted in these, since it may hold a password.
  if (host === undefined || ![protocol, `${protocol}s`].includes(scheme)) {
    fail(`-${protocol} needs a URL such as ${protocol}s://user@host`);
  }
  if (user?.includes(":")) fail(`the password belongs in the credentials, not in -${protocol}`);
  return {
    host,
    port: port ?? PORTS[scheme],
    user: user?.replace(/(%[\da-f]{2})+/gi, (run) =>
      Buffer.from(run.replaceAll("%", ""), "hex").toString(),
    ),
    isTls: scheme !== protocol,
  };
}

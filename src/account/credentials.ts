/** Who to log in to a server as, by the profile's `credentials` entry. */
import { loginName } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { attempt, fail } from "../system/errors.ts";
import { below, exists, readTextFile, stat } from "../system/files.ts";
import { ask } from "../system/terminal/questions.ts";
import { askSecret, shellOutput } from "../system/terminal/secrets.ts";
import type { Server } from "./account.ts";
import { type NetrcEntry, netrcEntryFor, parseNetrc } from "./netrc.ts";
import type { TokenLogin } from "./oauth/tokens.ts";

const OPEN_TO_OTHERS = 0o077;

export interface Credentials {
  user: string;
  /** For XOAUTH2, the access token. */
  password: string;
  renewal?: TokenLogin["renewal"];
}

/** What to log in with. Getting it may take a program, the user or the network. */
export async function findCredentials(mh: Mh, server: Server): Promise<Credentials> {
  const { authservice, saslmech } = server;
  if (authservice === undefined || saslmech?.toLowerCase() !== "xoauth2") {
    return findPassword(mh, server);
  }
  const { grantFor, isInUse, renewalOf, tokenCredentials } = await import("./oauth/tokens.ts");
  const grant = grantFor(mh, authservice, server);
  // A credentials command may get the token by other means.
  const known = isInUse(grant) ? {} : storedCredentials(mh, server);
  if (known.password === undefined) return tokenCredentials(grant);
  // What a netrc file has is more likely a password: if it is refused, mhlogin is the cure.
  const isFetched = credentialsSource(mh, server.credentials).style === "command";
  return { ...findPassword(mh, server, known), renewal: isFetched ? undefined : renewalOf(grant) };
}

export function findPassword(
  mh: Mh,
  server: Server,
  known = storedCredentials(mh, server),
): Credentials {
  const { host } = server;
  const user = known.user ?? (ask(mh, `Name (${host}:${loginName(mh)}): `) || loginName(mh));
  const password =
    known.password ??
    askSecret(mh, `Password (${host}:${user}): `) ??
    fail(`no password for ${user} at ${host}`);
  // Either would end a command of the protocol, or a field of SASL.
  if (/[\0\r\n]/.test(user + password)) {
    fail("a user name or password cannot hold a line end or NUL");
  }
  return { user, password };
}

type Source =
  | { style: "command"; command: string }
  | { style: "legacy" | "file" | "file-nopermcheck"; path: string; name?: string };

/** Where the `credentials` entry says that passwords are. The file may not exist. */
export function credentialsSource(mh: Mh, override?: string): Source {
  const setting = override || mh.profile.get("credentials") || "legacy";
  if (setting === "legacy") return { style: setting, path: below(mh.home, ".netrc") };
  const [, style, argument = ""] = /^([^:]+):\s*(.+)$/s.exec(setting) ?? [];
  if (style === "command") return { style, command: argument };
  if (style !== "file" && style !== "file-nopermcheck") {
    fail(`credentials must be legacy, file:, file-nopermcheck: or command:, not "${setting}"`);
  }
  const name = argument.replace(/^~\//, `${mh.home}/`);
  const path = [mh.directory, mh.root, mh.home].map((base) => below(base, name)).find(exists);
  return { style, path: path ?? below(mh.directory, name), name: argument };
}

/** What is known without asking the user. */
export function storedCredentials(mh: Mh, server: Server): Partial<Credentials> {
  if (server.password !== undefined) return { user: server.user, password: server.password };
  const source = credentialsSource(mh, server.credentials);
  if (source.style === "command") return fromCommand(mh, source.command, server);
  const { style, path, name } = source;
  if (style === "legacy") {
    const user = server.user ?? loginName(mh);
    return { user, password: fromNetrc(path, { ...server, user }, true)?.password };
  }
  if (!exists(path)) mh.warn(`unable to find credentials file ${name ?? path}, continuing...`);
  const entry = fromNetrc(path, server, style === "file");
  return { user: server.user ?? entry?.login, password: entry?.password };
}

function fromNetrc(path: string, server: Server, checksMode: boolean): NetrcEntry | undefined {
  return attempt(`unable to read ${path}`, () => {
    const stats = stat(path);
    if (!stats) return undefined;
    const entry = netrcEntryFor(parseNetrc(readTextFile(path)), server.host, server.user);
    if (checksMode && entry?.password !== undefined && (stats.mode & OPEN_TO_OTHERS) !== 0) {
      const mode = (stats.mode & 0o777).toString(8);
      fail(`group or other permissions, 0${mode}, forbidden: ${path}; run chmod 600 on it`);
    }
    return entry;
  });
}

/** As pass(1) lays them out: the secret on the first line, perhaps with `login: name` below. */
function fromCommand(mh: Mh, command: string, server: Server): Credentials {
  const output =
    shellOutput(mh, command, {
      MMH_HOST: server.host,
      MMH_USER: server.user,
      MMH_AUTHSERVICE: server.authservice,
    }) ?? fail(`the credentials command failed: ${command}`);
  const [password, ...rest] = output.split(/\r?\n/);
  if (!password) fail(`the credentials command printed no password: ${command}`);
  const login = /^(?:login|user|username):[ \t]*(\S+)/im.exec(rest.join("\n"))?.[1];
  return { user: server.user ?? login ?? loginName(mh), password };
}

/** nmh's token file, and keeping the tokens in it fresh. */
import { type Entry, formatEntries, isNamed } from "../../profile/entries.ts";
import { loginName } from "../../profile/identity.ts";
import type { Mh } from "../../profile/mh.ts";
import { readEntries } from "../../profile/profile.ts";
import { attempt, fail } from "../../system/errors.ts";
import { exists, replaceFile } from "../../system/files.ts";
import { openLocked } from "../../system/lock.ts";
import type { Security } from "../security.ts";
import { type Client, type Fields, post, Refusal } from "./endpoint.ts";
import { Service } from "./service.ts";

const PRIVATE = 0o600;
/** A token must outlast the login that it is fetched for. */
const MARGIN_SECONDS = 60;
const USUAL_LIFE_SECONDS = 3600;
const KINDS = ["access", "refresh", "expire"] as const;
/** The refusals that only a new login cures. The last two are Microsoft's. */
const GRANT_GONE = ["invalid_grant", "interaction_required", "consent_required"];

/** `expire` is in seconds since 1970. */
type Tokens = Partial<Record<(typeof KINDS)[number], string>>;

/** One user at one service. */
export interface Grant extends Client {
  user: string;
}

export interface TokenLogin {
  user: string;
  password: string;
  /** For when a server refuses the token: gets another. If that is refused too, `command` may help. */
  renewal: { renew: () => Promise<TokenLogin>; command: string };
}

/** `user` may be left out where the file has the tokens of only one. */
export function grantFor(mh: Mh, name: string, { user, snoop }: Security): Grant {
  const service = new Service(mh, name);
  const users = entriesOf(service).flatMap(({ name }) => /^access-(.+)/i.exec(name)?.[1] ?? []);
  return { mh, service, snoop, user: user ?? (users.length === 1 ? users.join() : loginName(mh)) };
}

/** Whether tokens for this service are ours to get. */
export function isInUse(grant: Grant): boolean {
  return Boolean(grant.service.get("client_id") ?? readTokens(grant).access);
}

export async function tokenCredentials(grant: Grant, rejected?: string): Promise<TokenLogin> {
  const password = await accessToken(grant, rejected);
  return { user: grant.user, password, renewal: renewalOf(grant, password) };
}

export function renewalOf(grant: Grant, rejected?: string): TokenLogin["renewal"] {
  return { renew: () => tokenCredentials(grant, rejected), command: loginCommand(grant) };
}

function loginCommand({ service, user }: Grant): string {
  return `mhlogin -saslmech xoauth2 -authservice ${service.name} -user ${user}`;
}

export function readTokens({ service, user }: Grant): Tokens {
  const entries = entriesOf(service);
  return Object.fromEntries(
    KINDS.map((kind) => [kind, entries.find((entry) => isNamed(entry, `${kind}-${user}`))?.value]),
  );
}

function entriesOf({ tokenFile }: Service): Entry[] {
  return exists(tokenFile) ? readEntries(tokenFile) : [];
}

/** A token that is good now. `rejected` is one that a server has refused before its time. */
async function accessToken(grant: Grant, rejected?: string): Promise<string> {
  const usable = ({ access, expire }: Tokens): string | undefined => {
    const isStale = Number(expire) < seconds(grant) + MARGIN_SECONDS;
    return isStale || access === rejected ? undefined : access;
  };
  const stored = readTokens(grant);
  if (!stored.access && !stored.refresh) fail(`no credentials -- run ${loginCommand(grant)}`);
  return (
    usable(stored) ||
    withFileLocked(grant, async () => {
      // Another command may have been first, and a refresh token may be good for one use only.
      const tokens = readTokens(grant);
      return usable(tokens) || store(grant, await refresh(grant, tokens), tokens.refresh);
    })
  );
}

/** Keeps what a login has given. */
export async function saveTokens(grant: Grant, answer: Fields): Promise<void> {
  await withFileLocked(grant, () => store(grant, answer));
}

async function refresh(grant: Grant, { refresh: token }: Tokens): Promise<Fields> {
  const expired = `the login to ${grant.service.name} has expired -- run ${loginCommand(grant)}`;
  if (!token) fail(expired);
  try {
    return await post(grant, "token", { grant_type: "refresh_token", refresh_token: token });
  } catch (error) {
    if (error instanceof Refusal && GRANT_GONE.includes(error.reason)) fail(expired);
    throw error;
  }
}

/** Gives the access token. */
function store(grant: Grant, answer: Fields, oldRefresh?: string): string {
  const { service, user } = grant;
  const { access_token: access = "", expires_in: life } = answer;
  const refresh = answer.refresh_token || oldRefresh;
  if (!access || /[^!-~]/.test(access + (refresh ?? ""))) {
    fail(`${service.endpoint("token").host} gave no usable token`);
  }
  const expire = String(seconds(grant) + (parseInt(life ?? "") || USUAL_LIFE_SECONDS));
  const tokens: Tokens = { access, refresh, expire };
  const own = KINDS.map((kind) => ({ name: `${kind}-${user}`, value: tokens[kind] ?? "" }));
  const path = service.tokenFile;
  const others = readEntries(path).filter((entry) => !own.some(({ name }) => isNamed(entry, name)));
  const text = formatEntries([...others, ...own.filter(({ value }) => value)]);
  attempt(`unable to write ${path}`, () => replaceFile(path, text, { mode: PRIVATE }));
  return access;
}

/** Waiting for a lock blocks the thread, so the users of the file in this process take turns. */
let turn: Promise<unknown> = Promise.resolve();

function withFileLocked<T>({ mh, service }: Grant, use: () => T | Promise<T>): Promise<T> {
  const result = turn.then(async () => {
    const method = mh.profile.dataLocking;
    const file = openLocked(mh, service.tokenFile, { method, intent: "create", mode: PRIVATE });
    try {
      return await use();
    } finally {
      file.release();
    }
  });
  turn = result.catch(() => undefined);
  return result;
}

function seconds({ mh }: Grant): number {
  return Math.floor(mh.now().getTime() / 1000);
}

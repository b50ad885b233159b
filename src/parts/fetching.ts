/** Fetching what a message/external-body refers to. Only the user's own programs use the network. */
import { closeSync } from "node:fs";
import { findPassword } from "../account/credentials.ts";
import { harmless } from "../format/display.ts";
import type { Part } from "../message/mime/part.ts";
import { textChunks } from "../message/mime/text.ts";
import { localHostName, loginName } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { attempt, fail } from "../system/errors.ts";
import { below, open, stat, unlinkIfPresent } from "../system/files.ts";
import { commandLine, type Redirection, runProgram } from "../system/programs.ts";
import { openAnonymousFile, temporaryRoot, uniqueName } from "../system/temporary.ts";
import { confirm } from "../system/terminal/questions.ts";

type Parameters = ReadonlyMap<string, string>;

/** Gives an open file with the content, or undefined if it is left where it is. */
export function fetchExternal(mh: Mh, part: Part, fetches: boolean): number | undefined {
  const { parameters } = part.contentType;
  const access = fetches ? parameters.get("access-type")?.toLowerCase() : "";
  const [url, ftp] = ["url", "ftp"].map((name) => mh.profile.get(`nmh-access-${name}`));
  if (access === "local-file" || access === "afs") return localFile(mh, parameters);
  if (access === "url" && url) return byUrl(mh, url, parameters);
  if ((access === "ftp" || access === "anon-ftp") && ftp) {
    return byFtp(mh, ftp, parameters, access === "anon-ftp");
  }

  const where = Array.from(parameters, ([name, value]) => `${name}: ${value}`);
  const lines = [...where, ...[...textChunks(part)].join("").split("\n").slice(0, -1)];
  mh.warn(harmless(["You need to fetch the contents yourself:", ...lines].join("\n\t")));
  return undefined;
}

function localFile(mh: Mh, parameters: Parameters): number {
  const path = below(mh.cwd, required(parameters, "name"));
  // A device may never end, and a pipe may never begin.
  if (stat(path)?.isFile() === false) fail(`${path} is not a normal file`);
  return attempt(`unable to fopen for reading ${path}`, () => open(path, "r"));
}

function byUrl(mh: Mh, program: string, parameters: Parameters): number {
  // RFC 2017, 3.1: a long URL is folded with white space.
  const url = required(parameters, "url").replace(/\s/g, "");
  const stdout = openAnonymousFile(mh);
  try {
    run(mh, program, [notASwitch(url)], { stdout });
    return stdout;
  } catch (error) {
    closeSync(stdout);
    throw error;
  }
}

function byFtp(
  mh: Mh,
  program: string,
  parameters: Parameters,
  isAnonymous: boolean,
): number | undefined {
  const host = notASwitch(required(parameters, "site"));
  const name = notASwitch(required(parameters, "name"));
  const directory = notASwitch(parameters.get("directory") ?? "");
  const size = parameters.get("size");
  const how = `using ${isAnonymous ? "anonymous " : ""}FTP from site ${host}`;
  if (!confirm(mh, harmless(`Retrieve ${name}\n    ${how}${size ? ` (${size} octets)` : ""}? `))) {
    return undefined;
  }

  const { user, password } = isAnonymous
    ? { user: "anonymous", password: `${loginName(mh)}@${localHostName(mh)}` }
    : findPassword(mh, { host });
  const mode = /^(net)?ascii$/i.test(parameters.get("mode") ?? "") ? "ascii" : "binary";
  const path = below(temporaryRoot(mh), `mmh-${uniqueName()}`);
  closeSync(attempt(`unable to create ${path}`, () => open(path, "wx", 0o600)));
  try {
    run(mh, program, [host, user, password, directory, name, path, mode]);
    return attempt(`unable to read what ${program} fetched`, () => open(path, "r"));
  } finally {
    unlinkIfPresent(path);
  }
}

function required(parameters: Parameters, name: string): string {
  return parameters.get(name) || fail(`missing ${name} parameter`);
}

function notASwitch(text: string): string {
  return /^-|\0/.test(text) ? fail(`will not fetch ${text}`) : text;
}

function run(mh: Mh, program: string, args: readonly string[], to?: Redirection): void {
  const status = runProgram(mh, commandLine(program, args), to);
  if (status !== 0) fail(`${program} exited ${status}`);
}

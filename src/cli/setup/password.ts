/** A new account's password, and its place in the netrc file that `credentials` names. */
import type { Server } from "../../account/account.ts";
import { formatNetrcEntry, type NetrcEntry, parseNetrc } from "../../account/netrc.ts";
import type { Mh } from "../../profile/mh.ts";
import { attempt, fail } from "../../system/errors.ts";
import { below, exists, readTextFile, replaceFile } from "../../system/files.ts";
import { askSecret } from "../../system/terminal/secrets.ts";

const PRIVATE = 0o600;

export function readPassword(mh: Mh, { user = "" }: Server, file: string | undefined): string {
  const firstLine = (path: string): string | undefined =>
    attempt(`unable to read ${path}`, () => readTextFile(path)).split("\n")[0];
  const password =
    file === undefined || (file === "-" && mh.stdin.isTerminal)
      ? askSecret(mh, `Password for ${user}: `)
      : file === "-"
        ? mh.stdin.line()?.replace(/\r$/, "")
        : firstLine(below(mh.cwd, file));
  return password || fail("no password was given; see --password-file and --password-command");
}

/** Logging in would settle for another user's entry, or the default one. That will not do here. */
export function keptPassword(netrc: string, { host, user }: Server): string | undefined {
  const isOwn = ({ machine, login }: NetrcEntry): boolean =>
    machine?.toLowerCase() === host.toLowerCase() && login === user;
  return parseNetrc(contentOf(netrc)).find(isOwn)?.password;
}

export function keepPassword(netrc: string, server: Server, password: string): void {
  const kept = keptPassword(netrc, server);
  if (kept === password) return;
  const old = contentOf(netrc);
  const line = formatNetrcEntry({ machine: server.host, login: server.user, password });
  // The first entry wins, so only a correction goes first. A blank line ends any macro before it.
  const text = kept === undefined ? `${old.replace(/(?<=.)\n*$/, "\n\n")}${line}` : line + old;
  attempt(`unable to write ${netrc}`, () => replaceFile(netrc, text, { mode: PRIVATE }));
}

function contentOf(path: string): string {
  return exists(path) ? attempt(`unable to read ${path}`, () => readTextFile(path)) : "";
}

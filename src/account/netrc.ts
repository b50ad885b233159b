/** The netrc format of ftp(1). */

export interface NetrcEntry {
  /** Undefined for the `default` entry. */
  machine?: string;
  login?: string;
  password?: string;
}

const TOKEN = /"((?:[^"\\]|\\.)*)"|(?:[^\s,\\]|\\.)+/gs;

export function parseNetrc(text: string): NetrcEntry[] {
  const entries: NetrcEntry[] = [];
  const tokens = new RegExp(TOKEN);
  const next = (): string | undefined => {
    const match = tokens.exec(text);
    if (!match) tokens.lastIndex = text.length;
    return (match?.[1] ?? match?.[0])?.replace(/\\(.)/gs, "$1");
  };
  const skipTo = (end: string): void => {
    const at = text.indexOf(end, tokens.lastIndex);
    tokens.lastIndex = at < 0 ? text.length : at;
  };

  for (let word = next(); word !== undefined; word = next()) {
    const entry = entries.at(-1) ?? {};
    if (word === "machine") entries.push({ machine: next() ?? "" });
    else if (word === "default") entries.push({});
    else if (word === "login") entry.login = next();
    else if (word === "password" || word === "passwd") entry.password = next();
    else if (word === "account") next();
    else if (word === "macdef") skipTo("\n\n");
    else if (word.startsWith("#")) skipTo("\n");
  }
  return entries;
}

/** The entry for `host`, or else the default one. Among several, that of `user` is preferred. */
export function netrcEntryFor(
  entries: readonly NetrcEntry[],
  host: string,
  user: string | undefined,
): NetrcEntry | undefined {
  const named = entries.filter(({ machine }) => machine?.toLowerCase() === host.toLowerCase());
  const candidates =
    named.length > 0 ? named : entries.filter(({ machine }) => machine === undefined);
  return candidates.find(({ login }) => user !== undefined && login === user) ?? candidates[0];
}

export function formatNetrcEntry({ machine = "", login = "", password = "" }: NetrcEntry): string {
  const token = (text: string): string =>
    /^[^\s,\\"#]+$/.test(text) ? text : `"${text.replace(/["\\]/g, "\\$&")}"`;
  return `machine ${token(machine)} login ${token(login)} password ${token(password)}\n`;
}

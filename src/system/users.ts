/** The users of this machine. */
import { attempt, FORBIDDEN, MISSING, tolerating } from "./errors.ts";
import { readTextFile } from "./files.ts";
import { homeDirectory, type Host } from "./host.ts";
import { library } from "./libraries.ts";

export interface User {
  name: string;
  uid: number;
  gid: number;
  home: string;
  shell: string;
}

/** The account that we run under. Its home is `$HOME`, as for every other command. */
export function ownUser(host: Host): User {
  // A container may run us under a user id that has no passwd entry.
  const known = tolerating(["ERR_SYSTEM_ERROR"], () => library.os().userInfo());
  return {
    name: known?.username ?? (host.env.USER || host.env.LOGNAME || "unknown"),
    uid: process.geteuid?.() ?? 0,
    gid: process.getegid?.() ?? 0,
    home: homeDirectory(host),
    shell: known?.shell ?? "/bin/sh",
  };
}

export function findUser(host: Host, name: string): User | undefined {
  const own = ownUser(host);
  if (name === own.name) return own;
  const [, , uid, gid, , home, shell] = passwordEntry(name);
  if (!home) return undefined;
  return { name, uid: Number(uid), gid: Number(gid), home, shell: shell || "/bin/sh" };
}

/** The name of the person behind an account, or nothing. */
export function realName(login: string): string {
  return passwordEntry(login)[4]?.split(",")[0] ?? "";
}

function passwordEntry(login: string): string[] {
  const text = tolerating([...MISSING, ...FORBIDDEN], () => readTextFile("/etc/passwd")) ?? "";
  const entry = text.split("\n").find((line) => line.startsWith(`${login}:`));
  return entry?.split(":") ?? [];
}

/** Takes on the account's identity for good. Only root can take on another's. */
export function becomeUser({ name, uid, gid }: User): void {
  if (uid === process.geteuid?.()) return;
  attempt(`unable to act as ${name}`, () => {
    const { initgroups } = process as { initgroups?: (user: string, group: number) => void };
    initgroups?.(name, gid);
    process.setgid?.(gid);
    process.setuid?.(uid);
  });
}

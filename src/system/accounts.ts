/** The users of this machine. */
import { attempt, FORBIDDEN, MISSING, tolerating } from "./errors.ts";
import { readTextFile } from "./files.ts";
import { homeDirectory, type Host } from "./host.ts";
import { library } from "./libraries.ts";

export interface Account {
  name: string;
  uid: number;
  gid: number;
  home: string;
  shell: string;
}

/** The account that we run under. Its home is `$HOME`, as for every other command. */
export function ownAccount(host: Host): Account {
  const known = tolerating(["ERR_SYSTEM_ERROR"], () => library.os().userInfo());
  return {
    name: known?.username ?? (host.env.USER || host.env.LOGNAME || "unknown"),
    uid: process.geteuid?.() ?? 0,
    gid: process.getegid?.() ?? 0,
    home: homeDirectory(host),
    shell: known?.shell ?? "/bin/sh",
  };
}

export function findAccount(host: Host, name: string): Account | undefined {
  const own = ownAccount(host);
  if (name === own.name) return own;
  const accounts = tolerating([...MISSING, ...FORBIDDEN], () => readTextFile("/etc/passwd")) ?? "";
  const fields = accounts.split("\n").map((line) => line.split(":"));
  const [, , uid, gid, , home, shell] = fields.find(([login]) => login === name) ?? [];
  if (!home) return undefined;
  return { name, uid: Number(uid), gid: Number(gid), home, shell: shell || "/bin/sh" };
}

/** Takes on the account's identity for good. Only root can take on another's. */
export function becomeAccount({ name, uid, gid }: Account): void {
  if (uid === process.geteuid?.()) return;
  attempt(`unable to act as ${name}`, () => {
    const { initgroups } = process as { initgroups?: (user: string, group: number) => void };
    initgroups?.(name, gid);
    process.setgid?.(gid);
    process.setuid?.(uid);
  });
}

/** The terminals at which a user is logged in. */
import { constants, writeSync } from "node:fs";
import { below, stat, withFile } from "../files.ts";
import type { Host } from "../host.ts";
import { library } from "../libraries.ts";
import type { User } from "../users.ts";

/** The bit of a terminal's mode by which its owner consents to be written to. */
export const CONSENT = { mesg: constants.S_IWGRP, biff: constants.S_IXUSR };

/** It asks who(1), because the login records have another layout on every system. */
export function consentingTerminals(host: Host, user: User, consent: number): string[] {
  const { stdout } = library.childProcess().spawnSync("who", { env: host.env, encoding: "utf8" });
  const logins = (stdout as string | null)?.split("\n").map((line) => line.split(/\s+/)) ?? [];
  const paths = logins.flatMap(([name, line]) =>
    name === user.name && line ? below("/dev", line) : [],
  );
  return [...new Set(paths)].filter((path) => {
    const device = stat(path);
    return device?.isCharacterDevice() && device.uid === user.uid && (device.mode & consent) !== 0;
  });
}

/** Writes what the terminal takes at once: one that is stopped must not hold up the mail. */
export function writeToTerminal(path: string, bytes: Uint8Array): void {
  const flags = constants.O_WRONLY | constants.O_NOCTTY | constants.O_NONBLOCK;
  withFile(path, flags, (fd) => writeSync(fd, bytes));
}

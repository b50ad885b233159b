/** Running gpg and gpgsm. Only their status lines are read, and passphrases are their agent's affair. */
import { closeSync } from "node:fs";
import { spool } from "../message/input-source.ts";
import { explained, fail, hasCode } from "../system/errors.ts";
import type { Host } from "../system/host.ts";
import { findProgram } from "../system/programs.ts";
import { spawnSync } from "../system/spawning.ts";
import { isTerminal } from "../system/terminal/terminal.ts";

/** What is decrypted is held in memory, and a small message can unpack to any size. */
const MOST_OUTPUT_MIB = 512;

/** One of the two ways to protect mail. All else is the same for both. */
export interface System {
  name: "OpenPGP" | "S/MIME";
  program: string;
  /** Given to every run, to keep it off the network whatever its configuration says. */
  offline: readonly string[];
  /** The profile entry that names the user's key, and the file that names those of others. */
  keyEntry: string;
  keyFile: string;
}

export const OPENPGP: System = {
  name: "OpenPGP",
  program: "gpg",
  offline: ["--disable-dirmngr", "--no-auto-key-retrieve", "--no-auto-key-locate"],
  keyEntry: "Pgpkey",
  keyFile: "pgpkeys",
};

export const SMIME: System = {
  name: "S/MIME",
  program: "gpgsm",
  offline: ["--disable-dirmngr"],
  keyEntry: "Smimekey",
  keyFile: "smimekeys",
};

/** A status line: its keyword, and then its arguments. GnuPG's doc/DETAILS lists them. */
export type Status = readonly string[];

export interface Run {
  output: Buffer;
  statuses: Status[];
  /** The first status line with one of these keywords. */
  find: (...keywords: string[]) => Status | undefined;
  succeeded: boolean;
}

export function isInstalled(host: Host, { program }: System): boolean {
  return findProgram(host, program) !== undefined;
}

/** `signature` is a detached one, to check against `input`. */
export function runGnupg(
  host: Host,
  system: System,
  args: readonly string[],
  { input, signature }: { input?: Buffer; signature?: Buffer } = {},
): Run {
  const { name, program, offline } = system;
  if (!isInstalled(host, system)) fail(`${name} needs ${program}, which is not installed`);
  const files = signature ? [spool(host, [signature])] : [];
  const operands = signature ? ["--enable-special-filenames", "--", "-&4", "-"] : [];
  try {
    const { error, status, output } = spawnSync(
      program,
      ["--batch", "--status-fd", "3", ...offline, ...args, ...operands],
      {
        cwd: host.cwd,
        env: { ...host.env, GPG_TTY: host.env.GPG_TTY ?? terminalName(host) },
        input,
        stdio: ["pipe", "pipe", "ignore", "pipe", ...files],
        maxBuffer: MOST_OUTPUT_MIB * 1024 * 1024,
      },
    );
    if (hasCode(error, ["ENOBUFS"])) {
      fail(`what ${program} gives is larger than the limit of ${MOST_OUTPUT_MIB} MiB`);
    }
    // It stops reading as soon as it knows that it must fail.
    if (error && !hasCode(error, ["EPIPE", "ECONNRESET", "ENOTCONN"])) {
      throw explained(`unable to exec ${program}`, error);
    }
    const lines = String(output[3]).split("\n");
    const statuses = lines.map((line) => line.split(" ").slice(1));
    return {
      output: output[1] ?? Buffer.alloc(0),
      statuses,
      find: (...keywords) => statuses.find(([keyword = ""]) => keywords.includes(keyword)),
      succeeded: status === 0,
    };
  } finally {
    files.forEach((fd) => closeSync(fd));
  }
}

/** Where the agent may ask for a passphrase. GnuPG would look at its input, which is our pipe. */
function terminalName({ stdin, stderr, env }: Host): string | undefined {
  const fd = [stdin.fd, stderr.fd].find(isTerminal);
  if (fd === undefined) return undefined;
  const { status, stdout } = spawnSync("tty", [], { env, stdio: [fd, "pipe", "ignore"] });
  return status === 0 ? stdout.toString().trim() : undefined;
}

import { execFileSync, spawn } from "node:child_process";
import * as fs from "node:fs";
import { dirname, join, resolve } from "node:path";
import { runMmh } from "../../src/cli/own-commands.ts";
import { COMMANDS } from "../../src/cli/table.ts";
import type { Host } from "../../src/system/host.ts";
import { Input } from "../../src/system/input.ts";
import { Output } from "../../src/system/output.ts";
import { fromBytes } from "../../src/system/text.ts";

export const SCRATCH = process.env.MMH_TEST_SCRATCH;
export const BIN = join(SCRATCH, "bin");

/** Whose commands a home runs. */
export interface Program {
  path: string;
  /** Whether a command line with no shell syntax is run from source, in this process. */
  inProcess?: boolean;
}

export const SOURCE: Program = { path: BIN, inProcess: true };
export const BUNDLE: Program = { path: BIN };

export interface Result {
  stdout: string;
  stderr: string;
  status: number;
}

const NOBODY = 65534;
const PLAIN_WORD = /'([^']*)'|([\w@%+=:,./!-]+)/g;

/** A throw-away home directory. In what it gives back, its path is written `$HOME`. */
export class Home {
  readonly path = fs.mkdtempSync(join(SCRATCH, "home-"));
  readonly env: Record<string, string>;
  private uid: number | undefined;

  constructor(
    private readonly program: Program = SOURCE,
    files: Record<string, string | Buffer> = {},
  ) {
    this.env = {
      HOME: this.path,
      PATH: `${program.path}:${dirname(process.execPath)}:/usr/bin:/bin`,
      MMH_ETCDIR: join(SCRATCH, "etc"),
      MAILDROP: join(this.path, "spool"),
      TMPDIR: join(SCRATCH, "tmp"),
      TZ: "UTC",
      LC_ALL: "C.UTF-8",
    };
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  /** A name that ends in a slash makes a directory. */
  write(name: string, content: string | Buffer, mode = 0o600) {
    const path = join(this.path, name);
    fs.mkdirSync(name.endsWith("/") ? path : dirname(path), { recursive: true });
    if (!name.endsWith("/")) fs.writeFileSync(path, content, { mode });
  }

  read(name: string) {
    return this.anonymous(fs.readFileSync(join(this.path, name)));
  }

  /** Every file and directory below `directory`, by name. */
  snapshot(directory = "."): Record<string, string> {
    const entries = fs.readdirSync(join(this.path, directory), { withFileTypes: true });
    return Object.assign(
      {},
      ...entries.map((entry) => {
        const name = join(directory, entry.name);
        if (entry.isDirectory()) return { [`${name}/`]: "", ...this.snapshot(name) };
        return { [name]: entry.isFile() ? this.read(name) : "(special)" };
      }),
    );
  }

  /** Root may write anywhere, so tests of permissions run as someone else. */
  dropPrivileges() {
    if (process.getuid() !== 0) return;
    execFileSync("chown", ["-R", `${NOBODY}:${NOBODY}`, this.path]);
    this.uid = NOBODY;
  }

  /** Runs a shell command line in the home, with no terminal. `around` wraps the run itself. */
  async run(line: string, around = (run: () => Promise<number>) => run()): Promise<Result> {
    const plain = this.program.inProcess && this.uid === undefined && plainCommand(line);
    const input = plain && plain.input ? resolve(this.path, plain.input) : "/dev/null";
    const paths = ["out", "err"].map((name) => `${this.path}.${name}`);
    const fds = [fs.openSync(input, "r"), ...paths.map((path) => fs.openSync(path, "w"))];
    try {
      const status = await around(() =>
        plain ? runMmh(this.host(fds), plain.words) : this.shell(line, fds),
      );
      const [stdout, stderr] = paths.map((path) => this.anonymous(fs.readFileSync(path)));
      return { stdout, stderr, status };
    } finally {
      fds.forEach((fd) => fs.closeSync(fd));
    }
  }

  remove() {
    for (const suffix of ["", ".out", ".err"])
      fs.rmSync(this.path + suffix, { recursive: true, force: true });
  }

  /** Runs a command line that must succeed in silence on standard error, and gives its output. */
  async output(line: string) {
    const { stdout, stderr, status } = await this.run(line);
    expect({ line, stderr, status }).toEqual({ line, stderr: "", status: 0 });
    return stdout;
  }

  private host([stdin, stdout, stderr]: number[]): Host {
    return {
      executable: join(BIN, "mmh"),
      env: this.env,
      cwd: this.path,
      stdin: new Input(stdin),
      stdout: new Output(stdout),
      stderr: new Output(stderr),
      now: () => new Date(),
    };
  }

  private shell(line: string, stdio: number[]) {
    const options = { cwd: this.path, env: this.env, stdio, uid: this.uid, gid: this.uid };
    return new Promise<number>((exited, reject) => {
      spawn("/bin/sh", ["-c", line], { ...options, detached: true, timeout: 100_000 })
        .on("error", reject)
        .on("exit", (status) => exited(status ?? -1));
    });
  }

  private anonymous(bytes: Buffer) {
    return fromBytes(bytes).replaceAll(this.path, "$HOME");
  }
}

/** The words of a line that is one of our commands, and needs no shell but for a final `< file`. */
export function plainCommand(line: string) {
  const [, command, input] = /^(?:mmh (?=undo$))?(.*?)(?: < ([\w./-]+))?$/.exec(line) ?? ["", ""];
  const matches = [...command.matchAll(PLAIN_WORD)];
  const words = matches.map(([, quoted, bare]) => quoted ?? bare);
  const isPlain = matches.map(([word]) => word).join(" ") === command;
  return isPlain && (COMMANDS.has(words[0]) || line === "mmh undo") ? { words, input } : undefined;
}

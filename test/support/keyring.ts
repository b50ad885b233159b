/** Throw-away keys in a throw-away GNUPGHOME, and homes that use them. */
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { Home, SCRATCH, SOURCE } from "./home.ts";
import { inDialect, parseSteps, runSteps } from "./transcript.ts";

/** Keeps each message that it is given as out/1, out/2 and so on, and says whom it is for. */
const SENDMAIL = `#!/bin/sh
n=$(($(ls "$HOME/out" | wc -l) + 1))
cat > "$HOME/out/$n"
echo "sendmail $*"
`;

export class Keyring {
  readonly path = fs.mkdtempSync(join(SCRATCH, "gnupg-"));

  /** Its agent is stopped when the tests of the file are over. */
  constructor() {
    this.configure("gpg.conf", "disable-dirmngr");
    this.configure("gpgsm.conf", "disable-dirmngr");
    this.configure("gpg-agent.conf", "pinentry-program /bin/false\nno-allow-mark-trusted");
    this.configure("gpg-agent.conf", "disable-scdaemon\ns2k-count 65536");
    afterAll(() => this.run("gpgconf", ["--kill", "all"]));
  }

  configure(file: string, lines: string) {
    fs.appendFileSync(join(this.path, file), `${lines}\n`);
  }

  /** Gives what the program prints, one character a byte. It must succeed. */
  run(program: string, args: string[], input = "") {
    const env = { PATH: process.env.PATH, HOME: this.path, GNUPGHOME: this.path };
    const options = { env, cwd: this.path, input: Buffer.from(input, "latin1") };
    const { status, stdout, stderr, error } = spawnSync(program, args, options);
    if (status !== 0) throw error ?? new Error(`${program} ${args.join(" ")}: ${stderr}`);
    return stdout.toString("latin1");
  }

  /** `words` are split at spaces. */
  gpg(words: string, input?: string) {
    return this.run("gpg", ["--batch", "--armor", ...words.split(" ")], input);
  }

  /** Gives the fingerprint. A key that is made on an earlier `day` lasts for a year. */
  addKey(name: string, { day = "", passphrase = "" } = {}) {
    const when = day ? ["--faked-system-time", `${day}T000000`] : [];
    const manner = ["--batch", "--yes", "--status-fd", "1", "--pinentry-mode", "loopback", ...when];
    const key = ["--quick-gen-key", name, "future-default", "default", day ? "1y" : "never"];
    const status = this.run("gpg", [...manner, "--passphrase", passphrase, ...key]);
    return /KEY_CREATED \w (\w+)/.exec(status)[1];
  }

  revoke(fingerprint: string) {
    const path = join(this.path, "openpgp-revocs.d", `${fingerprint}.rev`);
    this.gpg("--import", fs.readFileSync(path, "latin1").replace(/^:-/m, "-"));
  }

  /** A home of ada@example.org, whose mail goes to out/. The text of `files` is one character a byte. */
  home(files: Record<string, string> = {}, dialect = "nmh") {
    const home = new Home(SOURCE);
    Object.assign(home.env, { GNUPGHOME: this.path, MHMTSUSERCONF: join(home.path, "mts") });
    const profile = `Path: Mail\nDraft-Folder: drafts\nEditor: true\n${files.profile ?? ""}`;
    const identity = "Local-Mailbox: Ada <ada@example.org>\nDefault-From: Ada <ada@example.org>\n";
    const all = {
      ".mh_profile": `${profile}${identity}`,
      "Mail/context": "Current-Folder: inbox\n",
      ...Object.fromEntries(["inbox", "drafts", "sent"].map((name) => [`Mail/${name}/`, ""])),
      "out/": "",
      mts: `mts: sendmail/pipe\nsendmail: ${home.path}/sendmail\n`,
      ...files,
    };
    for (const file of Object.entries(all)) {
      const [name, content] = inDialect([dialect], ...file);
      home.write(name, Buffer.from(content, "latin1"));
    }
    home.write("sendmail", SENDMAIL, 0o755);
    return home;
  }
}

/** Runs the steps of a transcript that is indented in a test. */
export function steps(home: Home, text: string) {
  const margin = /^\n( *)/.exec(text)[1];
  return runSteps(home, parseSteps(text.replaceAll(`\n${margin}`, "\n").trim()));
}

export function multipart(type: string, ...parts: string[]) {
  const boundary = `b${parts.join("").length}`;
  const body = parts.map((part) => `--${boundary}\n${part}\n`).join("");
  return `Content-Type: multipart/${type}; boundary=${boundary}\n\n${body}--${boundary}--\n`;
}

export function text(words: string) {
  return `Content-Type: text/plain\n\n${words}\n`;
}

export function crlf(lines: string) {
  return lines.replaceAll("\n", "\r\n");
}

export function message(content: string, from = "bo@example.org") {
  return `From: ${from}\nSubject: outside\nMIME-Version: 1.0\n${content}`;
}

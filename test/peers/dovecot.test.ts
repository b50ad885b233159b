import { readFileSync } from "node:fs";
import { join } from "node:path";
import { BUNDLE, Home, type Program } from "../support/home.ts";
import { startSmtpServer } from "../support/smtp-server.ts";
import { startDovecot } from "./dovecot.ts";
import { NMH } from "./programs.ts";

const PASSWORD = "sesame";
const MESSAGES = [
  "From: bo@example.org\nDate: 1 Jul 2024 10:00 +0000\nSubject: dots\n\n.\n..\nFrom me\n",
  `From: bo@example.org\nDate: 2 Jul 2024 10:00 +0000\nSubject: long\n\n${"é\n".repeat(9e4)}`,
];

let dovecot: Awaited<ReturnType<typeof startDovecot>>;
beforeAll(async () => (dovecot = await startDovecot(PASSWORD)));
afterAll(() => dovecot.stop());

function homeFor(program: Program, profile = "", password = PASSWORD) {
  const home = new Home(program, {
    ".mh_profile": `Path: Mail\ncredentials: file:.netrc\n${profile}`,
    ".netrc": `machine localhost login ada password ${password}\n`,
    "Mail/inbox/": "",
  });
  home.env.SSL_CERT_FILE = dovecot.certificate.certFile;
  return home;
}

function server(switches: string) {
  const port = switches.includes("-initialtls") ? dovecot.tlsPort : dovecot.port;
  return `-host localhost -port ${port} ${switches}`;
}

test.each([
  "-notls",
  "-tls",
  "-initialtls",
  ...["plain", "login", "cram-md5"].map((name) => `-tls -sasl -saslmech ${name}`),
])("msgchk and inc %s do as nmh's do", async (switches) => {
  const outcomes = [];
  for (const program of [NMH, BUNDLE]) {
    const home = homeFor(program);
    MESSAGES.forEach(dovecot.deliver);
    const output = await home.output(`msgchk ${server(switches)}; inc ${server(switches)}`);
    outcomes.push({ output, inbox: home.snapshot("Mail/inbox"), left: dovecot.waiting() });
  }
  expect(outcomes[1]).toEqual(outcomes[0]);
  expect(outcomes[1]).toMatchObject({ inbox: { "Mail/inbox/2": MESSAGES[1] }, left: 0 });
});

test("a wrong password and an untrusted certificate leave the mail", async () => {
  dovecot.deliver(MESSAGES[0]);
  const inc = `inc ${server("-initialtls")}`;
  const { stderr } = await homeFor(BUNDLE, "", "wrong").run(inc);
  expect(stderr).toMatch(/^inc: localhost refused the login of ada: -ERR .*failed\.\n$/);
  const home = homeFor(BUNDLE);
  expect(await home.run(`SSL_CERT_FILE= ${inc}`)).toMatchObject({
    stderr: "inc: TLS negotiation with localhost failed: self-signed certificate\n",
    status: 1,
  });
  expect(dovecot.waiting()).toBe(1);
  await home.output(inc);
});

test.each([
  ["a short token", "ya29.token"],
  ["a token as long as a large provider's", `eyJ${"0aZ-_".repeat(500)}`],
])("inc logs in by XOAUTH2 with %s, and a stale one leaves the mail", async (_, token) => {
  const own = await startDovecot(token);
  const home = new Home(BUNDLE, {
    ".mh_profile": "Path: Mail\ncredentials: command:cat token\n",
    "Mail/inbox/": "",
    token: "stale\n",
  });
  home.env.SSL_CERT_FILE = own.certificate.certFile;
  const inc = `inc -host localhost -port ${own.port} -tls -user ada -sasl -saslmech xoauth2`;
  try {
    own.deliver(MESSAGES[0]);
    expect(await home.run(inc)).toMatchObject({
      stderr: expect.stringMatching(/^inc: localhost refused the login of ada: -ERR .*\n$/),
      status: 1,
    });
    expect(own.waiting()).toBe(1);
    home.write("token", `${token}\n`);
    await home.output(inc);
    expect(home.read("Mail/inbox/1")).toBe(MESSAGES[0]);
    expect(own.waiting()).toBe(0);
  } finally {
    await own.stop();
  }
});

test("a message is written, sent, fetched, read, unpacked and answered", async () => {
  const { key, cert } = dovecot.certificate;
  const smtp = await startSmtpServer({ accounts: { ada: PASSWORD }, key, cert });
  const home = homeFor(
    BUNDLE,
    `Local-Mailbox: Ada <ada@example.org>
send: -mts smtp -server localhost -port ${smtp.port} -tls -sasl
inc: ${server("-initialtls")}
Editor: ./edit
`,
  );
  const attachment = Buffer.from(Array.from({ length: 70_000 }, (_, index) => index * 7));
  home.write("out/plan é.bin", attachment);
  const edit = "s|^To: *$|To: bo@example.org|; s|^Subject: *$|Subject: Grüße aus 東京|";
  home.write("edit", `#!/bin/sh\nsed -i '${edit}' "$1"; echo "À bientôt." >> "$1"\n`, 0o755);

  try {
    await home.output(`printf '%s\\n' "attach 'out/plan é.bin'" send | comp`);
    const [sent] = smtp.received;
    expect(sent).toMatchObject({ to: ["bo@example.org"], user: "ada", isEncrypted: true });
    dovecot.deliver(sent.data);

    expect(await home.output("inc")).toMatch(/1\+ .*Grüße aus 東京/);
    expect(dovecot.waiting()).toBe(0);
    expect(await home.output("show")).toMatch(/Subject: +Grüße aus 東京.*À bientôt\./s);
    expect((await home.run("mhstore -auto -part 2")).status).toBe(0);
    expect(readFileSync(join(home.path, "plan é.bin")).equals(attachment)).toBe(true);

    await home.output("echo send | repl -annotate -cc all");
    expect(smtp.received[1].to).toContain("bo@example.org");
    home.write("reply", smtp.received[1].data);
    const subject = await home.output("scan -file reply -format '%(decode{subject})'");
    expect(subject).toBe("Re: Grüße aus 東京\n");
    expect(home.read("Mail/inbox/1")).toMatch(/^Replied: /);
  } finally {
    await smtp.stop();
  }
});

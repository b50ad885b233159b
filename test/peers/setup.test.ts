import { statSync } from "node:fs";
import { join } from "node:path";
import { startDnsServer } from "../support/dns-server.ts";
import { BUNDLE, Home } from "../support/home.ts";
import { CLIENT_SECRET, startOAuthServer } from "../support/oauth-server.ts";
import { startSmtpServer } from "../support/smtp-server.ts";
import { startDovecot } from "./dovecot.ts";
import { connectPhone } from "./phone.ts";

/** It is also the first token that the OAuth service gives. */
const PASSWORD = "SECRET-access-1";
const ADDRESS = "tess@work.test";

let dovecot: Awaited<ReturnType<typeof startDovecot>>;
let smtp: Awaited<ReturnType<typeof startSmtpServer>>;
let urls: { imap: string; smtp: string };
let setup: string;

beforeAll(async () => {
  dovecot = await startDovecot(PASSWORD);
  const accounts = { [ADDRESS]: PASSWORD, tess: PASSWORD };
  smtp = await startSmtpServer({ accounts, ...dovecot.certificate });
  urls = { imap: `imaps://127.0.0.1:${dovecot.imapsPort}`, smtp: `smtp://127.0.0.1:${smtp.port}` };
  setup = `mmh setup ${ADDRESS} --imap ${urls.imap} --smtp ${urls.smtp}`;
});
afterAll(() => Promise.all([dovecot.stop(), smtp.stop()]));

function homeWith(files: Record<string, string> = {}) {
  const home = new Home(BUNDLE, { secret: `${PASSWORD}\n`, ...files });
  home.env.SSL_CERT_FILE = dovecot.certificate.certFile;
  return home;
}

const serversFor = (user: string) =>
  `-imap ${urls.imap} -smtp ${urls.smtp}`.replaceAll("//", `//${user}@`);

async function expectWorking(home: Home) {
  expect(await home.output("mmh doctor")).toMatch(/IMAP .* works\n.*SMTP .* works\n\nNo problems/);
}

test("from an empty home", async () => {
  const home = homeWith();
  expect(await home.output(`${setup} --full-name 'Tess T. Ng' --password-file - < secret`)).toBe(
    `IMAP: logged in to 127.0.0.1 as ${ADDRESS}
SMTP: logged in to 127.0.0.1 as ${ADDRESS}
The password is in $HOME/.netrc
Added account-work to $HOME/.mh_profile
"mhsync" fetches your mail, and "scan +inbox" lists it.\n`,
  );
  expect(home.read(".mh_profile")).toContain(`Style: modern
Local-Mailbox: "Tess T. Ng" <${ADDRESS}>
account-work: -address '"Tess T. Ng" <${ADDRESS}>' ${serversFor(ADDRESS)}\n`);
  expect(home.read(".netrc")).toBe(`machine 127.0.0.1 login ${ADDRESS} password ${PASSWORD}\n`);
  expect(statSync(join(home.path, ".netrc")).mode & 0o777).toBe(0o600);
  await expectWorking(home);
  expect((await home.run(setup)).stderr).toMatch(/is set up already, as account-work in/);
});

test("a profile, passwords and mail that are there stay as they are", async () => {
  const profile = "#: mine\npath:   Post\ncredentials: file:keys\nscan: -width\n  70";
  const keys = "machine 127.0.0.1 login bo password other\nmacdef init\nbinary";
  const home = homeWith({ dotfile: profile, "Post/keys": keys, "Post/inbox/1": "Subject: old\n" });
  const { stdout } = await home.run(`ln -s dotfile .mh_profile && ${setup} -user tess < secret`);
  expect(stdout).toContain(`Drafts are From: ${ADDRESS}, unless you set Local-Mailbox.\n`);
  expect(stdout).toContain('add "Unseen-Sequence: unseen"');
  expect(home.read("dotfile")).toBe(
    `${profile}\naccount-work: -address ${ADDRESS} ${serversFor("tess")} -folder +work\n`,
  );
  expect(home.read("Post/keys")).toBe(
    `${keys}\n\nmachine 127.0.0.1 login tess password ${PASSWORD}\n`,
  );
  await expectWorking(home);
});

test("the first sync and a reply need no password again", async () => {
  const phone = await connectPhone(dovecot.imapPort, "tess", PASSWORD);
  const home = homeWith({ answer: "send\n" });
  try {
    await phone.append("INBOX", `From: bo@home.test\nTo: ${ADDRESS}\nSubject: lunch\n\nNoon?\n`);
    await home.output(`${setup} --user tess --password-file secret --sync`);
    await home.output("show 1 && repl -noedit < answer && mhsync");
    expect(smtp.received).toMatchObject([{ from: ADDRESS, to: ["bo@home.test"], user: "tess" }]);
    expect(await phone.list("INBOX")).toMatchObject([{ flags: ["\\Answered", "\\Seen"] }]);
    expect(await phone.list("Sent")).toHaveLength(1);
  } finally {
    phone.close();
  }
});

test("a password command serves this account alone", async () => {
  const home = homeWith();
  await home.output(`${setup} --password-command 'cat "$HOME/secret"'`);
  expect(home.read(".mh_profile")).toContain(` -credentials 'command:cat "$HOME/secret"'\n`);
  expect(home.snapshot()).not.toHaveProperty([".netrc"]);
  await expectWorking(home);
});

test("OAuth logs in once, for both servers", async () => {
  const service = await startOAuthServer();
  const endpoints = service.entries().replace(/.*client.*\n/g, "");
  const home = homeWith({
    ".mh_profile": `Path: Mail\n${endpoints}`,
    browser: "fetch(process.argv[2])",
  });
  const client = `--client-id client --client-secret ${CLIENT_SECRET}`;
  try {
    await home.output(`${setup} --authservice test ${client} --browser 'node browser'`);
    await expectWorking(home);
  } finally {
    service.stop();
  }
  expect(service.requests).toHaveLength(1);
});

test.each([
  ["a wrong password", "echo wrong | SETUP --password-file -", /^mmh: IMAP: .* refused the login/],
  ["no password", "SETUP --password-file /dev/null", /^mmh: no password was given/],
  ["a bad certificate", "SSL_CERT_FILE= SETUP --password-file secret", /^mmh: IMAP: TLS negot/],
  [
    "a user that only IMAP knows",
    "SETUP --user bo --password-file secret",
    /^mmh: SMTP: .* refused/,
  ],
  [
    "a password in a URL",
    "SETUP --imap imaps://a:wrong@127.0.0.1",
    /^mmh: the IMAP server must be/,
  ],
  ["a bad name", "SETUP --name 'a b'", /^mmh: account-a b: the name may have only/],
  ["a bad date", "SETUP --since then --password-file secret", /^mmh: .*then/],
])("%s is one line, and nothing is written", async (_, line, complaint) => {
  const home = homeWith();
  const { stderr, status } = await home.run(line.replace("SETUP", setup));
  expect(stderr).toMatch(complaint);
  expect(stderr).not.toMatch(/wrong|SECRET|\n./);
  expect([status, Object.keys(home.snapshot())]).toEqual([1, ["secret"]]);
});

test("it looks for the servers, and asks for what it does not find", async () => {
  const dns = await startDnsServer({
    "SRV _imaps._tcp.work.test": [`0 1 ${dovecot.imapsPort} localhost`],
  });
  const places = `--dns ${dns.address} --autoconfig https://127.0.0.1:${dovecot.imapsPort}/%d`;
  const home = homeWith();
  try {
    await home.output(`${setup} ${places} --password-file secret`);
    expect(dns.asked).toEqual([]);
    const search = `rm -f .mh_profile; mmh setup ${ADDRESS} ${places} --password-file secret`;
    expect((await home.run(search)).stderr).toMatch(/outside the address's domain; give --yes/);
    expect((await home.run(`${search} --yes`)).stderr).toMatch(/no answer; give --smtp\n$/);
    home.write("answers", `${urls.smtp}\n`);
    expect(await home.output(`${search} --yes < answers`)).toContain(
      "Found by SRV records: imaps://localhost:",
    );
  } finally {
    dns.stop();
  }
  await expectWorking(home);
});

test("doctor names what is wrong with each account", async () => {
  const home = homeWith({
    ".netrc": "machine 127.0.0.1 login tess password wrong\n",
    "Mail/rules": "-from\n",
    ".mh_profile": `Path: Mail
account-a: -address ${ADDRESS} -imap ${urls.imap.replace("//", "//tess@")}
account-b: -address ${ADDRESS} -imap ${urls.imap} -authservice test
account-c: -address ${ADDRESS} -smtp ${urls.smtp} -credentials file:none
account-d: -imap\n`,
  });
  const { stdout, status } = await home.run("mmh doctor");
  expect([status, ...stdout.match(/(?<=^Problem: ).*/gm)]).toEqual([
    1,
    "$HOME/Mail/rules, line 1: missing argument to -from",
    "account-d: missing argument to -imap",
    expect.stringMatching(/^account-a: IMAP: 127.0.0.1 refused the login of tess: /),
    "account-b needs a -folder other than account-a's",
    expect.stringMatching(/^account-b: IMAP: no credentials -- run mhlogin /),
    `account-c: SMTP: no password is stored for ${ADDRESS} at 127.0.0.1`,
  ]);
  expect((await home.run("mmh doctor --offline")).stdout).toContain("3 problems left.");
});

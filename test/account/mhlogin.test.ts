import { statSync } from "node:fs";
import { join } from "node:path";
import { Home, SOURCE } from "../support/home.ts";
import { startOAuthServer } from "../support/oauth-server.ts";

const LOGIN = "mhlogin -user ada@example.org -saslmech xoauth2 -authservice test";
const TOKENS =
  /^access-ada@example.org: SECRET-access-1\nrefresh-ada@example.org: SECRET-refresh-1\nexpire-ada@example.org: \d{10}\n$/;

/** Browsers: one on this machine, and one elsewhere that shows the address that it was sent to. */
const LOCAL = `
  const [, , page] = process.argv;
  fetch(new URL("/?code=forged", new URL(page).searchParams.get("redirect_uri")))
    .then(() => fetch(page));`;
const REMOTE = `
  require("readline").createInterface({ input: process.stdin }).on("line", async (line) => {
    if (!line.startsWith("http")) return;
    const address = (await fetch(line, { redirect: "manual" })).headers.get("location");
    console.log("\\n" + eval(process.argv[2]));
  });`;

let service: Awaited<ReturnType<typeof startOAuthServer>>;
beforeEach(async () => (service = await startOAuthServer()));
afterEach(() => service.stop());

function homeWith(entries = "", name = "test") {
  const profile = `Path: Mail\n${service.entries(name)}${entries}`;
  return new Home(SOURCE, { ".mh_profile": profile, "Mail/": "", local: LOCAL, remote: REMOTE });
}

const pasting = (home: Home, answer: string) =>
  home.run(`mkfifo pipe && ${LOGIN} < pipe | node remote '${answer}' > pipe`);

test("a browser on this machine comes back, and nothing secret is shown", async () => {
  const home = homeWith("oauth-test-scope: mail\n");
  const { stdout, stderr, status } = await home.run(`${LOGIN} -browser 'node local' -snoop`);
  expect(status).toBe(0);
  expect(stdout).toMatch(/redirect_uri=http%3A%2F%2F127.0.0.1%3A\d+%2F&scope=mail&/);
  expect(stderr).toContain("=> grant_type: authorization_code\n=> code: [hidden]\n");
  expect(stderr).toContain("<= HTTP 200\n<= access_token: [hidden]\n<= expires_in: 3600\n");
  expect(stdout + stderr).not.toContain("SECRET");
  expect(home.read("Mail/oauth-test")).toMatch(TOKENS);
  expect(statSync(join(home.path, "Mail/oauth-test")).mode & 0o777).toBe(0o600);
});

test("it ends though nothing is typed", async () => {
  const home = homeWith();
  const browse = "grep --line-buffered ^http | xargs -I @ node local @";
  await home.output(`mkfifo pipe && ${LOGIN} 0<> pipe | ${browse}`);
  expect(home.read("Mail/oauth-test")).toMatch(TOKENS);
});

test.each([
  ["the address", "address", ""],
  [
    "the code, as nmh asks",
    '"SECRET/code"',
    "oauth-test-redirect_uri: urn:ietf:wg:oauth:2.0:oob\n",
  ],
])("%s can be pasted", async (_, answer, entries) => {
  const home = homeWith(entries);
  expect((await pasting(home, answer)).stderr).toBe("");
  expect(home.read("Mail/oauth-test")).toMatch(TOKENS);
});

test.each([
  ['address + "x"', /^mhlogin: that address is from another login\n$/],
  [
    'address.replace(/code=[^&]*/, "error=access_denied")',
    /: access was not given: access_denied\n$/,
  ],
  ['"wrong"', /^mhlogin: 127.0.0.1:\d+ refused: invalid_grant\n$/],
])("pasting %s stores nothing", async (answer, complaint) => {
  const home = homeWith();
  expect((await pasting(home, answer)).stderr).toMatch(complaint);
  expect(home.snapshot("Mail")).toEqual({});
});

test("Microsoft's is by a device code, and other users keep their tokens", async () => {
  const home = homeWith("oauth-microsoft-credential-file: ~/tokens\n", "microsoft");
  home.write("tokens", "access-bo: b\nrefresh-ada@example.org: old\n", 0o644);
  expect(await home.output("mhlogin -user ada@example.org -authservice microsoft")).toBe(
    `Open ${service.base}/device on any device, and enter the code AB-12\n`,
  );
  expect(service.requests).toHaveLength(4);
  expect(service.requests[0].scope).toMatch(/IMAP.*POP.*SMTP.*offline_access/);
  expect(home.read("tokens").replace("access-bo: b\n", "")).toMatch(TOKENS);
  expect(home.read("tokens")).toContain("access-bo: b\n");
  expect(statSync(join(home.path, "tokens")).mode & 0o777).toBe(0o600);
});

test("-account takes the service and the user from the account", async () => {
  const account = "-address ada@example.org -imap imaps://127.0.0.1 -smtp smtps://127.0.0.1";
  const home = homeWith(`account-a: ${account} -authservice test\naccount-b: ${account}\n`);
  await home.output("mhlogin -account a -browser 'node local'");
  expect(home.read("Mail/oauth-test")).toMatch(TOKENS);
  expect((await home.run("mhlogin -account b")).stderr).toBe(
    "mhlogin: account-b has no -authservice\n",
  );
});

test("a complaint that quotes a secret is shown without it", async () => {
  const home = homeWith("oauth-test-device_endpoint: devicecode\n");
  home.write(".mh_profile", home.read(".mh_profile").replace("SECRET-client", "SECRET-wrong"));
  const { stderr, status } = await home.run(`${LOGIN} -snoop`);
  expect(status).toBe(1);
  expect(stderr).toMatch(/refused: invalid_client: not \[hidden\]\n$/);
  expect(stderr).not.toContain("SECRET");
});

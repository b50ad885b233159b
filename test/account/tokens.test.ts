import { Home, SOURCE } from "../support/home.ts";
import { CLIENT_SECRET, startOAuthServer } from "../support/oauth-server.ts";
import { PASSWORD, startPopServer } from "../support/pop-server.ts";
import { startSmtpServer } from "../support/smtp-server.ts";

const OAUTH = "-sasl -saslmech xoauth2 -authservice test -user ada";
const MHLOGIN = "run mhlogin -saslmech xoauth2 -authservice test -user ada";
const DRAFT = "From: ada@example.org\nTo: bo@example.org\n\nHello\n";

let service: Awaited<ReturnType<typeof startOAuthServer>>;
let smtp: Awaited<ReturnType<typeof startSmtpServer>>;
let accounts: Record<string, string>;
let post: string;

beforeEach(async () => {
  service = await startOAuthServer();
  accounts = { ada: "SECRET-access-1" };
  smtp = await startSmtpServer({
    accounts,
    allowInsecureAuth: true,
    disabledCommands: ["STARTTLS"],
  });
  post = `post ${smtp.switches} ${OAUTH} Mail/draft`;
});
afterEach(() => Promise.all([service.stop(), smtp.stop()]));

function homeWith(access: string, life: number, refresh = "SECRET-refresh-0") {
  const expire = Math.floor(Date.now() / 1000) + life;
  return new Home(SOURCE, {
    ".mh_profile": `Path: Mail\n${service.entries()}`,
    "Mail/oauth-test": `access-ada: ${access}\nrefresh-ada: ${refresh}\nexpire-ada: ${expire}\n`,
    "Mail/draft": DRAFT,
    "Mail/inbox/": "",
  });
}

test("a token that is still good is used as it is", async () => {
  await homeWith("SECRET-access-1", 600).output(`send -draft ${smtp.switches} ${OAUTH}`);
  expect([smtp.received.length, service.requests]).toEqual([1, []]);
});

test("commands at once refresh only once, and keep the new refresh token", async () => {
  const home = homeWith("SECRET-old", 5);
  await home.output(`${post} & ${post} & ${post}; wait`);
  expect([smtp.received.length, service.requests.length]).toEqual([3, 1]);
  expect(home.read("Mail/oauth-test")).toContain("refresh-ada: SECRET-refresh-1\n");
});

test("a refresh token that is not replaced is kept, and -snoop shows no token", async () => {
  service.state.rotates = false;
  const home = homeWith("SECRET-old", -1);
  const { stderr, status } = await home.run(`${post} -snoop`);
  expect([status, /SECRET|dXNlcj1/.test(stderr)]).toEqual([0, false]);
  expect(stderr).toContain("=> refresh_token: [hidden]\n");
  expect(home.read("Mail/oauth-test")).toContain("refresh-ada: SECRET-refresh-0\n");
});

test("post takes the service from its switches, as nmh's send gives them", async () => {
  const home = homeWith("SECRET-old", -1);
  home.write(".mh_profile", "Path: Mail\n");
  const client = `-oauthclientid client -oauthclientsecret ${CLIENT_SECRET}`;
  await home.output(`${post} ${client} -oauthtokenendpoint ${service.base}/token`);
  expect(smtp.received).toHaveLength(1);
});

test("a token that the server refuses early is replaced", async () => {
  await homeWith("SECRET-revoked", 600).output(post);
  expect([smtp.received.length, service.requests.length]).toEqual([1, 1]);
});

test("if the new one is refused too, the command to run is named", async () => {
  accounts.ada = "another";
  const { stderr } = await homeWith("SECRET-revoked", 600).run(post);
  expect(stderr).toMatch(new RegExp(`^post: .*refused the login of ada.* -- ${MHLOGIN}\n$`));
});

test("an expired grant names the command to run, and changes nothing", async () => {
  const home = homeWith("SECRET-old", -1, "SECRET-revoked");
  const before = home.snapshot("Mail");
  expect(await home.run(post)).toEqual({
    stdout: "",
    stderr: `post: the login to test has expired -- ${MHLOGIN}\n`,
    status: 1,
  });
  expect(home.snapshot("Mail")).toEqual(before);
});

test("a service that is down does not call for a new login", async () => {
  service.stop();
  const { stderr } = await homeWith("SECRET-old", -1).run(post);
  expect(stderr).toMatch(/^post: unable to ask 127.0.0.1:\d+: Connection refused\n$/);
});

test("before any login, a password is not sent for a token", async () => {
  const home = homeWith("", 0, "");
  home.write(".mh_profile", `${home.read(".mh_profile")}credentials: command:echo password\n`);
  expect((await home.run(post)).stderr).toBe(`post: no credentials -- ${MHLOGIN}\n`);
});

test("msgchk and inc log in to POP", async () => {
  const pop = await startPopServer(["Subject: one\n\n"]);
  const home = homeWith(PASSWORD, 600);
  const switches = `-host 127.0.0.1 -port ${pop.port} ${OAUTH}`;
  try {
    expect(await home.output(`msgchk ${switches}`)).toContain("1 message");
    await home.output(`inc ${switches}`);
  } finally {
    await pop.stop();
  }
  expect(home.read("Mail/inbox/1")).toBe("Subject: one\n\n");
  expect(pop.commands.filter((line) => line.startsWith("AUTH XOAUTH2"))).toHaveLength(2);
});

import { chmodSync } from "node:fs";
import { join } from "node:path";
import { type Certificate, makeCertificate } from "../support/certificate.ts";
import { Home, SOURCE } from "../support/home.ts";
import { PASSWORD, type PopOptions, startPopServer, USER } from "../support/pop-server.ts";

const MESSAGES = ["Subject: one\n\n.\n..dots\nFrom me\n", `Subject: two\n\n${"é\n".repeat(9e4)}`];
const NETRC = `machine 127.0.0.1 login ${USER} password "${PASSWORD}"\n`;

let certificate: Certificate;
let server: Awaited<ReturnType<typeof startPopServer>>;
let home: Home;
let address: string;

beforeAll(() => (certificate = makeCertificate(new Home().path)));
afterEach(() => server.stop());

async function start(options: PopOptions = {}, credentials = "file:netrc") {
  server = await startPopServer([...MESSAGES], { certificate, ...options });
  address = `-host 127.0.0.1 -port ${server.port}`;
  home = new Home(SOURCE, {
    ".mh_profile": `Path: Mail\ncredentials: ${credentials}\n`,
    "Mail/netrc": NETRC,
    "Mail/inbox/": "",
  });
  home.env.SSL_CERT_FILE = (options.certificate ?? certificate).certFile;
}

const inc = (switches = "") => `inc -silent ${address} ${switches}`.trim();
const inbox = () =>
  Object.entries(home.snapshot("Mail/inbox")).flatMap(([name, text]) =>
    name.endsWith("sequences") ? [] : text,
  );

async function expectFetched(line: string) {
  await home.output(line);
  expect([inbox(), server.messages]).toEqual([MESSAGES, []]);
}

async function expectRefused(line: string, message: string) {
  expect(await home.run(line)).toEqual({ stdout: "", stderr: `inc: ${message}\n`, status: 1 });
  expect([inbox(), server.messages]).toEqual([[], MESSAGES]);
}

describe("mail moves from the server", () => {
  test.each([
    "",
    "-tls",
    "-initialtls",
    "-sasl",
    ...["plain", "login", "cram-md5", "xoauth2"].map((name) => `-tls -sasl -saslmech ${name}`),
  ])("with %j", async (switches) => {
    await start({ initialTls: switches === "-initialtls" });
    await expectFetched(inc(switches));
    await expect(home.run(inc(switches))).resolves.toMatchObject({
      stderr: "inc: no mail to incorporate\n",
    });
  });

  test.each(["", "-tls"])("through a proxy, with %j", async (switches) => {
    await start();
    home.write(
      "relay",
      `const s = require("net").connect(${server.port}, process.argv[2]);
      process.stdin.pipe(s).pipe(process.stdout);`,
    );
    await expectFetched(`inc -silent -host 127.0.0.1 -proxy 'node relay %h' ${switches}`.trim());
  });

  test("named by $MAILHOST", async () => {
    await start();
    home.env.MAILHOST = "127.0.0.1";
    await expectFetched(`inc -silent -port ${server.port}`);
  });

  test("and is deleted only once it is all in the folder", async () => {
    const seen = [];
    await start({ intercept: (line) => void (line.startsWith("DELE") && seen.push(inbox())) });
    await expectFetched(inc());
    expect(seen).toEqual([MESSAGES, MESSAGES]);
  });

  test("but stays there too with -notruncate", async () => {
    await start();
    await home.output(inc("-notruncate"));
    expect([inbox(), server.messages]).toEqual([MESSAGES, MESSAGES]);
  });

  test("except for a message that the server will not send", async () => {
    await start({
      intercept: (line, socket) => line === "RETR 1" && socket.write("-ERR lost\r\n"),
    });
    expect(await home.run(inc())).toMatchObject({
      stderr: "inc: message 1 stays on the server: -ERR lost, continuing...\n",
      status: 1,
    });
    expect([inbox(), server.messages]).toEqual([[MESSAGES[1]], [MESSAGES[0]]]);
  });
});

describe("one line is printed, and the mail stays on the server, after", () => {
  test.each(["", "-saslmech plain", "-saslmech login", "-saslmech xoauth2"])(
    "a wrong password with %j",
    async (switches) => {
      await start({}, "command:echo wrong");
      const refusal = "127.0.0.1 refused the login of ada: -ERR wrong password";
      await expectRefused(inc(`-user ada ${switches}`), refusal);
    },
  );

  test.each(["-tls", "-initialtls"])("an untrusted certificate with %s", async (tls) => {
    await start({ initialTls: tls === "-initialtls" });
    delete home.env.SSL_CERT_FILE;
    await expectRefused(inc(tls), "TLS negotiation with 127.0.0.1 failed: self-signed certificate");
    expect(server.commands.join()).not.toContain(PASSWORD);
    await expectFetched(inc(`${tls} -nocertverify`));
  });

  test("a certificate for another name", async () => {
    await start({ certificate: makeCertificate(new Home().path, "DNS:pop.example.org") });
    const { stderr } = await home.run(inc("-tls"));
    expect(stderr).toMatch(/^inc: TLS negotiation .* does not match .*\n$/);
    expect(server.commands).toEqual(["STLS"]);
  });

  test("a server without TLS", async () => {
    await start({ certificate: undefined });
    await expectRefused(inc("-tls"), "127.0.0.1 refused STLS: -ERR not now");
    const problem = "TLS negotiation with 127.0.0.1 failed: the server is not speaking TLS";
    await expectRefused(inc("-initialtls"), problem);
  });

  test("plain text that follows the consent to TLS", async () => {
    await start({ intercept: (_, socket) => socket.write("+OK\r\n+OK\r\n") });
    const problem = "TLS negotiation with 127.0.0.1 failed: the server sent more before it began";
    await expectRefused(inc("-tls"), problem);
  });

  test("a connection dropped within a message", async () => {
    await start({ intercept: (line, socket) => line === "RETR 2" && !!socket.end("+OK\r\nSub") });
    await expectRefused(inc(), "127.0.0.1 closed the connection unexpectedly");
  });

  test("a stall", async () => {
    await start({ intercept: () => true });
    home.env.MMH_TIMEOUT = "0.5";
    await expectRefused(inc(), "timed out: no answer from 127.0.0.1 in 0.5 s");
  });

  test("a refusal with control characters", async () => {
    await start({ intercept: (_, socket) => socket.write("-ERR \x1b[2J\r\n") });
    await expectRefused(inc(), "127.0.0.1 refused the login of ada: -ERR ?[2J");
  });

  test("a server that has stopped", async () => {
    await start();
    await server.stop();
    await expectRefused(
      inc(),
      `unable to connect to 127.0.0.1, port ${server.port}: Connection refused`,
    );
  });

  test("a proxy that is missing or ends", async () => {
    await start();
    await expectRefused(inc("-proxy ./none"), "unable to exec ./none: No such file or directory");
    await expectRefused(inc("-proxy true"), "127.0.0.1 closed the connection unexpectedly");
  });

  test("a netrc that others can read", async () => {
    await start();
    chmodSync(join(home.path, "Mail/netrc"), 0o644);
    const problem = "group or other permissions, 0644, forbidden: $HOME/Mail/netrc";
    await expectRefused(inc(), `${problem}; run chmod 600 on it`);
    home.write(".mh_profile", "Path: Mail\ncredentials: file-nopermcheck:netrc\n");
    await expectFetched(inc());
  });

  test("a credentials command that fails", async () => {
    await start({}, "command:false");
    await expectRefused(inc(), "the credentials command failed: false");
  });
});

test("a connection dropped at the end leaves the mail in both places, and says so", async () => {
  await start({ intercept: (line, socket) => line === "QUIT" && !!socket.destroy() });
  const { stderr, status } = await home.run(inc());
  expect(stderr).toMatch(/^inc: .*; the mail is in the folder, and may still be on the server\n$/);
  expect([status, inbox(), server.messages]).toEqual([1, MESSAGES, MESSAGES]);
});

describe("the password comes", () => {
  test("from ~/.netrc, as an editor on Windows saves it", async () => {
    await start({}, "legacy");
    home.write(".netrc", Buffer.from(`\ufeff${NETRC.replace("\n", "\r\n")}`, "utf16le"));
    await expectFetched(inc("-user ada"));
  });

  test("from a command, which is told the host and may name the user", async () => {
    await start({}, "command:cat secret-$MMH_HOST");
    home.write("secret-127.0.0.1", `${PASSWORD}\nlogin: ada\n`);
    await expectFetched(inc());
  });

  test("from standard input", async () => {
    await start({}, "legacy");
    home.write("typed", `${PASSWORD}\n`);
    const result = await home.run(inc("-user ada < typed"));
    expect(result).toEqual({ stdout: "", stderr: "Password (127.0.0.1:ada): \n", status: 0 });
  });
});

test.each([
  ["", "=> PASS [hidden]"],
  ["-tls -saslmech plain", "(tls-encrypted) => AUTH PLAIN [hidden]"],
  ["-saslmech login", "=> [hidden]"],
])("-snoop hides the secret with %j", async (switches, line) => {
  await start();
  const { stderr } = await home.run(inc(`-snoop ${switches}`));
  expect(stderr.split("\n")).toEqual(expect.arrayContaining(["<= +OK ready", line]));
  expect(stderr).not.toMatch(/sésame|c8Opc2FtZ|AGFkYQ/);
});

test("msgchk counts the mail and leaves it", async () => {
  await start();
  const size = MESSAGES.join("").length;
  expect(await home.output(`msgchk ${address} -tls`)).toBe(
    `You have 2 messages (${size} bytes) on 127.0.0.1\n`,
  );
  await expectFetched(inc());
  expect(await home.run(`msgchk ${address} ada`)).toMatchObject({
    stdout: "ada doesn't have any mail waiting on 127.0.0.1\n",
    status: 1,
  });
});

import { isAscii } from "node:buffer";
import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { smtpData } from "../../src/transport/smtp-data.ts";
import { accounts, DRAFT, hangingUpAt, homeWith, refusal, serve, serveRaw } from "./smtp-scene.ts";

describe("sending by SMTP", () => {
  test.each([
    ["-tls -saslmech plain", false],
    ["-tls -saslmech login", false],
    ["-tls -saslmech xoauth2 -authservice test", false],
    ["-initialtls", true],
  ])("with %s, and -snoop shows no secret", async (switches, secure) => {
    const server = await serve({ accounts, secure });
    const home = homeWith(DRAFT);
    const { stderr, status } = await home.run(
      `send -draft ${server.switches} -sasl -snoop ${switches}`,
    );

    expect(status).toBe(0);
    expect(server.received).toMatchObject([
      { from: "ada@example.org", to: ["bo@example.org"], user: "ada", isEncrypted: true },
    ]);
    expect(server.received[0].data.toString()).toBe(
      home.read("Mail/sent/1").replaceAll("\n", "\r\n"),
    );
    const said = Array.from(stderr.matchAll(/=> (.*)/g), ([, line]) => line);
    const unexplained = said.filter(
      (line) => !/^(EHLO|STARTTLS|MAIL|RCPT|DATA|QUIT|\.$)/.test(line),
    );
    expect(unexplained.join("\n")).toMatch(/^AUTH \w+(\s\[hidden\])+$/);
  });

  test("the sendfrom entry of the sender's address wins over that of its domain", async () => {
    const [first, second] = [await serve(), await serve()];
    const home = homeWith(DRAFT);
    const entries = `sendfrom-example.org: ${first.switches}\nsendfrom-ada@example.org: ${second.switches}\n`;
    home.write(".mh_profile", `Path: Mail\n${entries}`);
    home.write("Mail/other", DRAFT.replace("ada@", "cy@"));
    await home.output("send -mts sendmail/pipe -sendmail false draft other");
    expect([first, second].map(({ received }) => received.map(({ from }) => from))).toEqual([
      ["cy@example.org"],
      ["ada@example.org"],
    ]);
  });

  test("8BITMIME and SMTPUTF8 are announced where they are needed", async () => {
    const server = await serve();
    const home = homeWith("From: ada@example.org\nTo: bo@example.org\n\nthé\n");
    home.write("eai", "From: ada@example.org\nTo: zoë@example.org\n\ntea\n");
    await home.output(`post ${server.switches} Mail/draft`);
    await home.output(`post ${server.switches} eai`);
    expect(server.received).toMatchObject([
      { parameters: { BODY: "8BITMIME" } },
      { parameters: { BODY: "8BITMIME", SMTPUTF8: true }, to: ["zoë@example.org"] },
    ]);
  });

  test("for a server without 8BITMIME, every copy is encoded and the Fcc is not", async () => {
    const server = await serve({ hide8BITMIME: true });
    const home = homeWith(`Bcc: cy@example.org\nAttach: +inbox 1\n${DRAFT}thé\n`);
    home.write("Mail/inbox/1", "MIME-Version: 1.0\nContent-Type: application/x-note\n\ncafé\n");
    await home.output(`send -draft ${server.switches}`);

    expect(server.received.map(({ data }) => isAscii(data))).toEqual([true, true]);
    const sighted = server.received[0].data.toString();
    expect(sighted).toContain("quoted-printable\r\n\r\n.At four.\r\nth=C3=A9\r\n");
    expect(sighted).toContain(`base64\r\n\r\n${Buffer.from("café\n").toString("base64")}\r\n`);
    expect(sighted).not.toContain("8bit");
    expect(home.read("Mail/sent/1")).toContain("thé");
  });

  test("-snoop says what is done between the lines of the conversation", async () => {
    const server = await serve({ accounts });
    const { stderr } = await homeWith(DRAFT).run(
      `send -draft ${server.switches} -tls -sasl -snoop`,
    );
    expect(stderr.split("\n").filter((line) => !/<=|=>|^$/.test(line))).toEqual([
      'Trying to connect to "127.0.0.1" ...',
      `Connecting to 127.0.0.1:${server.port}...`,
      expect.stringMatching(/^TLS negotiation successful: \S+\((128|256)\) TLSv1/),
      "SSL-Session:",
      expect.stringMatching(/^ {4}Protocol {2}: TLSv1/),
      expect.stringMatching(/^ {4}Cipher {4}: \S+$/),
      expect.stringMatching(/^ {4}Start Time: \d+$/),
      "    Verify return code: 0 (ok)",
      "SASL mechanisms supported by server: PLAIN LOGIN XOAUTH2",
      "Chosen sasl mechanism: PLAIN",
    ]);
  });

  test("a large attachment arrives whole", async () => {
    const server = await serve();
    const home = homeWith("From: ada@example.org\nTo: bo@example.org\nAttach: data.bin\n\nHere.\n");
    home.write("data.bin", randomBytes(3_000_000));
    await home.output(`send -draft ${server.switches} -tls`);
    const [, encoded] = /base64\r\n(?:.+\r\n)*\r\n([^-]+)/.exec(server.received[0].data.toString());
    expect(Buffer.from(encoded, "base64").equals(readFileSync(join(home.path, "data.bin")))).toBe(
      true,
    );
  });

  test("a server that hangs up at QUIT has still taken the message", async () => {
    const home = homeWith(DRAFT);
    await home.output(`send -draft ${await serveRaw(hangingUpAt(/^QUIT/))}`);
    expect(home.read("Mail/,draft.orig")).toBe(DRAFT);
  });
});

describe("a failure is named, and the draft is kept", () => {
  test("a wrong password", async () => {
    const server = await serve({ accounts });
    expect(await refusal(homeWith(DRAFT, "wrong"), `${server.switches} -tls -sasl`)).toMatch(
      /^post: 127.0.0.1 refused the login of ada: 535 .*\n$/,
    );
  });

  test.each([
    ["-tls", false],
    ["-initialtls", true],
  ])("an untrusted certificate, with %s", async (tls, secure) => {
    const server = await serve({ secure });
    const home = homeWith(DRAFT);
    delete home.env.SSL_CERT_FILE;
    expect(await refusal(home, `${server.switches} ${tls}`)).toMatch(
      /^post: TLS .*certificate.*\n$/,
    );
    expect(server.received).toEqual([]);
    await home.output(`send -draft ${server.switches} ${tls} -nocertverify`);
    expect(server.received).toHaveLength(1);
  });

  test("a server with no STARTTLS", async () => {
    const server = await serve({ hideSTARTTLS: true });
    expect(await refusal(homeWith(DRAFT), `${server.switches} -tls`)).toBe(
      "post: SMTP server does not support TLS\n",
    );
  });

  test.each(["cc", "Bcc", "Dcc"])("one refused recipient in %s: nobody gets it", async (field) => {
    const server = await serve();
    const home = homeWith(`${field}: cy@refused.example\n${DRAFT}`);
    expect(await refusal(home, server.switches)).toMatch(
      /^ {2}cy at refused.example: loses; \[USER\] 550 .*No such user\npost: 1 addressee undeliverable\n$/,
    );
    expect(server.received).toEqual([]);
  });

  test("after a refusal, the session is ended in good order", async () => {
    const server = await serve();
    const home = homeWith(`cc: cy@refused.example\n${DRAFT}`);
    expect(await refusal(home, `${server.switches} -snoop`)).toMatch(/=> RSET\n.*\n=> QUIT\n/);
  });

  test.each([/^EHLO/, /^RCPT/, /^DATA/])("a connection dropped at %s", async (last) => {
    expect(await refusal(homeWith(DRAFT), await serveRaw(hangingUpAt(last)))).toBe(
      "post: 127.0.0.1 closed the connection unexpectedly\n",
    );
  });

  test("signed 8-bit text, which cannot be encoded, and a server without 8BITMIME", async () => {
    const server = await serve({ hide8BITMIME: true });
    const labels = "MIME-Version: 1.0\nContent-Type: multipart/signed; boundary=b\n";
    const home = homeWith(`${labels}${DRAFT}--b\n\nthé\n--b\n\nsignature\n--b--\n`);
    expect(await refusal(home, server.switches)).toBe(
      "post: SMTP server does not support 8BITMIME, not sending.\n",
    );
  });

  test.each([
    ["never speaks", ""],
    ["stops reading", "printf '220\\n250\\n250\\n250\\n354\\n'"],
  ])("a sendmail that %s", async (_, replies) => {
    const home = homeWith(DRAFT + "More.\n".repeat(200_000));
    home.write("stalled", `#!/bin/sh\n${replies}\nexec sleep 100\n`, 0o755);
    home.env.MMH_TIMEOUT = "0.5";
    expect(await refusal(home, "-mts sendmail/smtp -sendmail ./stalled")).toBe(
      "post: timed out: no answer from ./stalled in 0.5 s\n",
    );
  });

  test("a server that never speaks", async () => {
    const home = homeWith(DRAFT);
    home.env.MMH_TIMEOUT = "0.2";
    expect(await refusal(home, await serveRaw(() => undefined))).toMatch(/^post: timed out.*\n$/);
  });

  test("a connection dropped after the sighted copy: those who were missed are named", async () => {
    const home = homeWith(`Bcc: cy@example.org\n${DRAFT}`);
    expect(await home.run(`send -draft ${await serveRaw(hangingUpAt(/^DATA/, 2))}`)).toEqual({
      stdout: "",
      stderr:
        "post: 127.0.0.1 closed the connection unexpectedly; sent to everyone but cy@example.org\n",
      status: 1,
    });
    expect(Object.keys(home.snapshot("Mail"))).toEqual(
      expect.arrayContaining(["Mail/draft", "Mail/sent/1"]),
    );
  });
});

test("however a message is cut into chunks, no line of it can end DATA", () => {
  const chunk = fc.string({ unit: fc.constantFrom(".", "\r", "\n", "x"), maxLength: 5 });
  const property = fc.property(fc.array(chunk), (chunks) => {
    const wire = Buffer.concat([...smtpData(chunks.map((text) => Buffer.from(text)))]).toString();
    const lines = chunks.join("").split(/\r\n|\r|\n/);
    if (lines.at(-1) === "") lines.pop();
    expect(wire).toBe(lines.map((line) => `${line.replace(/^\./, "..")}\r\n`).join(""));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

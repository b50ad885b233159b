/** What providers' servers and slow links ask of a client. */
import { isAscii } from "node:buffer";
import { readFileSync } from "node:fs";
import { Socket } from "node:net";
import os from "node:os";
import { race } from "../../src/transport/dial.ts";
import { PASSWORD, startPopServer } from "../support/pop-server.ts";
import {
  accounts,
  certFile,
  DRAFT,
  hangingUpAt,
  homeWith,
  refusal,
  serve,
  serveRaw,
} from "./smtp-scene.ts";

afterEach(() => jest.restoreAllMocks());

const said = (stderr: string) => Array.from(stderr.matchAll(/=> (.*)/g), ([, line]) => line);
const longestLine = (data: Buffer) =>
  Math.max(
    ...data
      .toString("latin1")
      .split("\r\n")
      .map((line) => line.length),
  );

describe("logging in", () => {
  const token = "t".repeat(2000);

  test("a long token follows the SMTP command, and -saslmech implies -sasl", async () => {
    const server = await serve({ accounts: { ada: token } });
    const { stderr } = await homeWith(DRAFT, token).run(
      `send -draft ${server.switches} -tls -saslmech xoauth2 -snoop`,
    );
    expect(said(stderr).slice(3, 5)).toEqual(["AUTH XOAUTH2", "[hidden]"]);
    expect(server.received).toMatchObject([{ user: "ada" }]);
  });

  test.each([
    ["xoauth2", token, "AUTH XOAUTH2"],
    ["", PASSWORD, "AUTH CRAM-MD5"],
  ])("to POP with no TLS, by '%s'", async (mechanism, secret, command) => {
    const server = await startPopServer([]);
    const choice = mechanism ? `-saslmech ${mechanism}` : "-sasl";
    await homeWith(DRAFT, secret).run(`msgchk -host 127.0.0.1 -port ${server.port} ${choice}`);
    await server.stop();
    expect(server.commands.slice(0, 2)).toEqual(["CAPA", command]);
  });

  test("the authorities in SSL_CERT_DIR are trusted", async () => {
    const server = await serve({ accounts });
    const home = homeWith(DRAFT);
    home.write("trusted/own.pem", readFileSync(certFile));
    Object.assign(home.env, { SSL_CERT_FILE: "", SSL_CERT_DIR: "missing:trusted" });
    await home.output(`send -draft ${server.switches} -tls -sasl`);
    expect(server.received).toHaveLength(1);
  });
});

describe("a host with several addresses", () => {
  /** Each address says after how many milliseconds its socket does what. */
  function dialling(addresses: string[]) {
    const sockets: Socket[] = [];
    const open = (address: string) => {
      const [delay, event] = address.split(" ");
      const socket = new Socket();
      if (event) setTimeout(() => socket.emit(event, new Error(address)), Number(delay));
      sockets.push(socket);
      return socket;
    };
    return { sockets, winner: race(addresses, open, new AbortController().signal) };
  }

  test.each([
    [["400 connect", "0 error"], 0],
    [["never", "0 connect"], 1],
    [["0 error", "300 connect", "never"], 1],
  ])("%j", async (addresses, index) => {
    const { sockets, winner } = dialling(addresses);
    expect(await winner).toBe(sockets[index]);
    expect(sockets.filter(({ destroyed }) => !destroyed)).toEqual([sockets[index]]);
  });

  test("if all fail, the first one's reason is given", async () => {
    await expect(dialling(["300 error", "0 error"]).winner).rejects.toThrow("300 error");
  });
});

test.each([
  ["laptop", "[127.0.0.1]", "example.org"],
  ["laptop.home.example", "laptop.home.example", "laptop.home.example"],
])("a machine called %s greets as %s, and its ids end in %s", async (name, greeting, domain) => {
  jest.spyOn(os, "hostname").mockReturnValue(name);
  const server = await serve();
  const { stderr } = await homeWith(DRAFT).run(`send -draft ${server.switches} -msgid -snoop`);
  expect(said(stderr)[0]).toBe(`EHLO ${greeting}`);
  expect(/^Message-ID: <.*@(.*)>/m.exec(server.received[0].data.toString())[1]).toBe(domain);
});

describe("no line is over 998 bytes, and the text is whole", () => {
  const long = "é0123456789".repeat(200);
  const ids = Array.from({ length: 40 }, (_, n) => `<${n}.${"x".repeat(30)}@example.org>`);

  async function arrival(command: string, files: Record<string, string>) {
    const server = await serve();
    const home = homeWith(DRAFT);
    for (const [name, text] of Object.entries(files)) home.write(name, text);
    await home.output(`${command} ${server.switches}`);
    for (const { data } of server.received) expect(longestLine(data)).toBeLessThanOrEqual(998);
    home.write("got", server.received[0].data);
    return home;
  }

  test("in a header", async () => {
    const subject = "s".repeat(1200);
    const draft = `References: ${ids.join(" ")}\n${DRAFT.replace("tea", subject)}`;
    const home = await arrival("send -draft", { "Mail/draft": draft });
    const format = "%{references}|%(decode{subject})";
    expect(await home.output(`fmttest -file -outsize max -format '${format}' got`)).toBe(
      `${ids.join(" ")}|${subject}\n`,
    );
  });

  test.each([long, "x".repeat(1200)])("through mhmail -body", async (body) => {
    const home = await arrival(`mhmail bo@example.org -from ada@example.org -body ${body}`, {});
    expect(await home.output("mhstore -file got -outfile - -noverbose")).toContain(body);
  });

  test("in a forwarded message, and in its blind copy", async () => {
    const home = await arrival("send -draft", {
      "Mail/draft": `Bcc: cy@example.org\nAttach: +inbox 1\n${DRAFT}`,
      "Mail/inbox/1": `References: ${ids.join("")}\n\n${long}\n`,
    });
    const unfolded = home.read("got").replaceAll("=\r\n", "");
    expect(unfolded).toContain(long.replaceAll("é", "=C3=A9"));
    expect(unfolded.match(/<\d+\.x+@example.org>/g)).toEqual(ids);
  });

  test("a signed message is enclosed byte for byte", async () => {
    const signed = `MIME-Version: 1.0\nContent-Type: multipart/signed; boundary=b\n\n--b\n\n${long}\n--b--\n`;
    const home = await arrival("send -draft", {
      "Mail/draft": `Attach: +inbox 1\n${DRAFT}`,
      "Mail/inbox/1": signed,
    });
    const [, encoded] = /message\/global[^]*base64\r\n\r\n([^-]+)/.exec(home.read("got"));
    expect(Buffer.from(encoded, "base64").toString()).toBe(signed);
  });
});

describe("a server without SMTPUTF8", () => {
  test.each(["send -draft", "post Mail/draft"])("gets an ASCII header from %s", async (command) => {
    const server = await serve({ hideSMTPUTF8: true });
    const home = homeWith(
      "From: Zoë <ada@example.org>\nTo: bo@bücher.example\nSubject: thé\n\n.\n",
    );
    const { stderr } = await home.run(`${command} ${server.switches} -snoop`);
    expect(said(stderr)).toContain("RCPT TO:<bo@xn--bcher-kva.example>");
    expect(isAscii(server.received[0].data)).toBe(true);
    home.write("got", server.received[0].data);
    expect(
      await home.output("fmttest -file -format '%(decode{from})|%{to}|%(decode{subject})' got"),
    ).toBe("Zoë <ada@example.org>|bo@xn--bcher-kva.example|thé\n");
  });

  test("cannot be given a mailbox that is not ASCII", async () => {
    const server = await serve({ hideSMTPUTF8: true });
    expect(await refusal(homeWith(`cc: zoë@example.org\n${DRAFT}`), server.switches)).toBe(
      "post: zoë@example.org: SMTP server does not support SMTPUTF8, not sending.\n",
    );
  });
});

describe("a message that is too large", () => {
  const large = DRAFT + "More text.\n".repeat(1_000_000);

  test("for the size that the server announces", async () => {
    const server = await serve({ size: 1000 });
    expect(await refusal(homeWith(large), server.switches)).toMatch(
      /^post: 127.0.0.1 refused a message of 12000\d+ bytes, over its size limit of 1000: 552 .+\n$/,
    );
  });

  test.each(["destroySoon", "pause"])("for a server that says so midway, then %s", async (then) => {
    const switches = await serveRaw((socket) => {
      socket.write("220 hello\r\n");
      socket.on("data", (bytes) => {
        if (bytes.length < 100) socket.write(bytes.includes("DATA") ? "354 go\r\n" : "250 ok\r\n");
        else {
          socket.removeAllListeners("data").write("552 too much mail\r\n");
          socket[then]();
        }
      });
    });
    expect(await refusal(homeWith(large), switches)).toBe(
      "post: 127.0.0.1 refused the message: 552 too much mail\n",
    );
  });
});

describe("after the final full stop", () => {
  test("the server has ten minutes", async () => {
    const server = await serve();
    const timers = jest.spyOn(globalThis, "setTimeout");
    await homeWith(DRAFT).output(`send -draft ${server.switches}`);
    expect(timers.mock.calls.map(([, delay]) => delay)).toContain(600_000);
  });

  test("a dropped line leaves delivery unknown, and the draft in place", async () => {
    const home = homeWith(`Bcc: cy@example.org\n${DRAFT}`);
    const before = home.snapshot();
    expect(await home.run(`send -draft ${await serveRaw(hangingUpAt(/(^|\n)\.\r\n$/))}`)).toEqual({
      stdout: "",
      stderr:
        "post: 127.0.0.1 closed the connection unexpectedly; delivery is unknown: " +
        "the message may have reached bo@example.org; not sent to cy@example.org\n",
      status: 1,
    });
    expect(home.snapshot()).toEqual(before);
  });
});

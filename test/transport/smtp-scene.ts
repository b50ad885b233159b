/** A home with a draft, and servers that stop when the test ends. */
import { mkdtempSync } from "node:fs";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { join } from "node:path";
import { makeCertificate } from "../support/certificate.ts";
import { Home, SCRATCH, SOURCE } from "../support/home.ts";
import { startSmtpServer } from "../support/smtp-server.ts";

export const { key, cert, certFile } = makeCertificate(mkdtempSync(join(SCRATCH, "smtp-")));
export const accounts = { ada: "open sesame" };
export const DRAFT =
  "From: ada@example.org\nTo: bo@example.org\nFcc: sent\nSubject: tea\n\n.At four.\n";
const NOT_DELIVERED = "send: message not delivered to anyone\n";

const stops: (() => unknown)[] = [];
afterEach(() => Promise.all(stops.splice(0).map((stop) => stop())));

export async function serve(options = {}) {
  const server = await startSmtpServer({ key, cert, ...options });
  stops.push(server.stop);
  return server;
}

/** A server that says only what `talk` makes it say. */
export async function serveRaw(talk: (socket: Socket) => void) {
  const server = createServer((socket) => {
    stops.push(() => socket.destroy());
    talk(socket.on("error", () => undefined));
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  stops.push(() => server.close());
  return `-mts smtp -server 127.0.0.1 -port ${(server.address() as AddressInfo).port}`;
}

/** Agrees to everything, and hangs up on getting what matches `last` for the `times`th time. */
export function hangingUpAt(last: RegExp, times = 1) {
  return (socket: Socket) => {
    let isData = false;
    socket.write("220 hello\r\n");
    socket.on("data", (bytes) => {
      const text = bytes.toString();
      if (last.test(text) && --times === 0) socket.destroy();
      else if (!isData || /(^|\n)\.\r\n$/.test(text)) {
        isData = text === "DATA\r\n";
        socket.write(isData ? "354 go on\r\n" : "250 ok\r\n");
      }
    });
  };
}

export function homeWith(draft: string, password = accounts.ada) {
  const home = new Home(SOURCE, {
    ".mh_profile": "Path: Mail\ncredentials: file:netrc\n",
    "Mail/netrc": `machine 127.0.0.1 login ada password "${password}"\n`,
    "Mail/draft": draft,
  });
  home.env.SSL_CERT_FILE = certFile;
  return home;
}

/** Sends the draft, expects that to fail and to change nothing, and gives the reason. */
export async function refusal(home: Home, switches: string) {
  const before = home.snapshot();
  const { stdout, stderr, status } = await home.run(`send -draft ${switches}`);
  expect({ stdout, status, files: home.snapshot() }).toEqual({
    stdout: "",
    status: 1,
    files: before,
  });
  expect(stderr.endsWith(NOT_DELIVERED)).toBe(true);
  return stderr.replace(NOT_DELIVERED, "");
}

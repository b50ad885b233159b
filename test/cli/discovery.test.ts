import { once } from "node:events";
import { createServer } from "node:https";
import type { AddressInfo } from "node:net";
import { parseAutoconfig } from "../../src/cli/setup/autoconfig.ts";
import { discover } from "../../src/cli/setup/discovery.ts";
import type { Mh } from "../../src/profile/mh.ts";
import { makeCertificate } from "../support/certificate.ts";
import { startDnsServer } from "../support/dns-server.ts";
import { Home } from "../support/home.ts";

const server = (kind: string, type: string, place: string, security: string, user = "") => {
  const [host, port] = place.split(":");
  return `<${kind}Server type="${type}"><hostname>${host}</hostname> <port> ${port} </port>
    <socketType>${security}</socketType><username>${user}</username></${kind}Server>`;
};
const XML = `<?xml version="1.0"?><clientConfig version="1.1"><emailProvider id="x">
  <!-- ${server("incoming", "imap", "old.test:993", "SSL")} -->
  ${server("incoming", "pop3", "pop.test:995", "SSL")}
  ${server("incoming", "imap", "clear.test:143", "plain")}
  ${server("incoming", "imap", "in.%EMAILDOMAIN%:993", "SSL", "%EMAILADDRESS%")}
  ${server("outgoing", "smtp", "out.test:587", "STARTTLS", "a&amp;%EMAILLOCALPART%")}
  </emailProvider></clientConfig>`;

test.each([
  [XML, "imaps://t%40auto.test@in.auto.test:993", "smtp://a%26t@out.test:587"],
  [server("incoming", "imap", "a -notls:993", "SSL"), undefined, undefined],
  ["<html>Welcome</html>", undefined, undefined],
])("an autoconfig file gives only servers with TLS (%#)", (xml, imap, smtp) => {
  expect(parseAutoconfig(xml, "t@auto.test")).toEqual({ imap, smtp });
});

describe("looking for servers", () => {
  let dns: Awaited<ReturnType<typeof startDnsServer>>;
  let web: ReturnType<typeof createServer>;
  let certFile: string;

  beforeAll(async () => {
    const certificate = makeCertificate(new Home().path);
    certFile = certificate.certFile;
    web = createServer(certificate, ({ url }, response) => {
      if (url === "/2/auto.test") response.writeHead(301, { Location: "/moved" }).end();
      else if (url === "/moved") response.end(XML);
      else response.writeHead(404).end();
    }).listen(0, "127.0.0.1");
    await once(web, "listening");
    dns = await startDnsServer({
      "SRV _imaps._tcp.srv.test": ["20 1 993 late.srv.test", "10 1 1993 in.srv.test"],
      "SRV _imap._tcp.srv.test": ["0 1 143 in.srv.test"],
      "SRV _submissions._tcp.srv.test": ["0 0 0 ."],
      "SRV _submission._tcp.srv.test": ["0 1 587 out.srv.test"],
      "SRV _imaps._tcp.far.test": ["0 1 993 notfar.test"],
      "MX firm.test": ["20 spare.test", "1 firm-test.mail.protection.outlook.com"],
    });
  });
  afterAll(() => (web.close(), dns.stop()));

  function find(address: string, env: object = { SSL_CERT_FILE: certFile }) {
    const base = `https://127.0.0.1:${(web.address() as AddressInfo).port}`;
    const places = { autoconfig: [`${base}/1/%d`, `${base}/2/%d`], dns: dns.address };
    return discover({ env, cwd: "/" } as Mh, address, places);
  }

  test.each([
    ["t@GMail.com", { imap: "imaps://imap.gmail.com", source: "in the table of providers" }],
    ["t@auto.test", { smtp: "smtp://a%26t@out.test:587", source: "by autoconfig" }],
    [
      "t@srv.test",
      { imap: "imaps://in.srv.test:1993", smtp: "smtp://out.srv.test:587", isDoubtful: false },
    ],
    ["t@far.test", { imap: "imaps://notfar.test:993", smtp: undefined, isDoubtful: true }],
    ["t@firm.test", { smtp: "smtp://smtp.office365.com:587", source: "by the MX record" }],
  ])("of %s", async (address, expected) => {
    expect(await find(address)).toMatchObject(expected);
  });

  test("finds none for a domain that says nothing, or whose certificate is not trusted", async () => {
    expect(await find("t@mute.test")).toBeUndefined();
    expect(await find("t@auto.test", {})).toBeUndefined();
  });
});

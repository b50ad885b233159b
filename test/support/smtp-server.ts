import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";

export interface Received {
  from: string;
  /** The parameters of MAIL FROM, such as `{ BODY: "8BITMIME" }`. */
  parameters: Record<string, string | true>;
  to: string[];
  /** As it came, with CRLF, but with its doubled full stops undone. */
  data: Buffer;
  user: string | undefined;
  isEncrypted: boolean;
}

export interface SmtpServer {
  port: number;
  received: Received[];
  /** The switches that make `send` use this server. */
  switches: string;
  stop(): Promise<void>;
}

/**
 * Starts the smtp-server package on loopback. With `accounts`, which gives each user's password or
 * token, a login is required. It refuses recipients at `refused.example`. Other options, such as
 * `key`, `cert` and `secure`, are the package's.
 */
export async function startSmtpServer({
  accounts,
  ...options
}: { accounts?: Record<string, string>; [option: string]: unknown } = {}): Promise<SmtpServer> {
  const received: Received[] = [];
  const server = new SMTPServer({
    authOptional: !accounts,
    authMethods: ["PLAIN", "LOGIN", "XOAUTH2"],
    disableReverseLookup: true,
    closeTimeout: 100,
    onAuth({ username, password, accessToken }, _session, done) {
      if (accounts?.[username] === (password ?? accessToken)) done(null, { user: username });
      else done(new Error("Invalid username or password"));
    },
    onRcptTo({ address }, _session, done) {
      done(address.endsWith("@refused.example") ? new Error("No such user") : null);
    },
    onData(stream, { envelope, user, secure }, done) {
      void buffer(stream).then((data) => {
        const { address: from, args } = envelope.mailFrom;
        const to = envelope.rcptTo.map(({ address }) => address);
        received.push({ from, parameters: { ...args }, to, data, user, isEncrypted: secure });
        done();
      });
    },
    ...options,
  });
  // A client that distrusts the certificate hangs up, which the package reports as an error.
  server.on("error", () => undefined);
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.server.address() as AddressInfo;
  return {
    port,
    received,
    switches: `-mts smtp -server 127.0.0.1 -port ${port}`,
    stop: () => new Promise((resolve) => server.close(resolve)),
  };
}

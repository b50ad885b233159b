import { createHmac } from "node:crypto";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { createSecureContext, TLSSocket } from "node:tls";
import type { Certificate } from "./certificate.ts";

export interface PopOptions {
  certificate?: Certificate;
  initialTls?: boolean;
  /** Sees each command first, and returns true if it has dealt with it. */
  intercept?: (line: string, socket: Socket) => boolean | undefined;
}

export const USER = "ada";
export const PASSWORD = "sésame 7";

/** Starts a small POP3 server on loopback, with one account. It deletes from `messages` at QUIT. */
export async function startPopServer(messages: string[], options: PopOptions = {}) {
  const sockets: Socket[] = [];
  const commands: string[] = [];
  const server = createServer((socket) => {
    sockets.push(socket);
    new Session(socket, messages, commands, options).serve().catch(() => socket.destroy());
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const { port } = server.address() as AddressInfo;
  const stop = () => {
    sockets.forEach((socket) => socket.destroy());
    return new Promise((resolve) => server.close(resolve));
  };
  return { port, messages, commands, stop };
}

class Session {
  private input = "";
  private wake = () => undefined;

  constructor(
    private socket: Socket,
    private readonly messages: string[],
    private readonly commands: string[],
    private readonly options: PopOptions,
  ) {}

  async serve() {
    const { messages } = this;
    const deleted = new Set<number>();
    this.listen(this.options.initialTls);
    this.say("+OK ready");
    for (let isKnown = false, user; ;) {
      const line = await this.line();
      const [, verb, argument] = /^(\S*) ?(.*)/.exec(line);
      this.commands.push(line);
      if (this.options.intercept?.(line, this.socket)) continue;
      if (verb === "CAPA") this.say("+OK\r\nSASL CRAM-MD5 LOGIN PLAIN XOAUTH2\r\n.");
      else if (verb === "STLS" && this.options.certificate) {
        this.say("+OK");
        this.listen(true);
      } else if (verb === "USER") {
        user = argument;
        this.say("+OK");
      } else if (verb === "PASS" || verb === "AUTH") {
        isKnown =
          verb === "AUTH" ? await this.sasl(argument) : user === USER && argument === PASSWORD;
        this.say(isKnown ? "+OK" : "-ERR wrong password");
      } else if (!isKnown) this.say("-ERR not now");
      else if (verb === "STAT") this.say(`+OK ${messages.length} ${messages.join("").length}`);
      else if (verb === "UIDL") {
        const ids = messages.map(
          (text, index) => `${index + 1} ${createHmac("md5", "").update(text).digest("hex")}\r\n`,
        );
        this.say(`+OK\r\n${ids.join("")}.`);
      } else if (verb === "RETR") {
        const text = messages[Number(argument) - 1];
        this.say(`+OK\r\n${text.replace(/^\./gm, "..").replaceAll("\n", "\r\n")}.`);
      } else if (verb === "DELE") {
        deleted.add(Number(argument) - 1);
        this.say("+OK");
      } else if (verb === "QUIT") {
        messages.splice(0, Infinity, ...messages.filter((_, index) => !deleted.has(index)));
        return this.socket.end("+OK\r\n");
      }
    }
  }

  private async sasl(argument: string) {
    const decoded = (text = "") => Buffer.from(text, "base64").toString();
    const ask = async (challenge: string) => {
      this.say(`+ ${btoa(challenge)}`);
      return decoded(await this.line());
    };
    const [mechanism, initial] = argument.split(" ");
    if (mechanism === "PLAIN") return decoded(initial) === `\0${USER}\0${PASSWORD}`;
    if (mechanism === "LOGIN")
      return `${await ask("Name")}:${await ask("Password")}` === `${USER}:${PASSWORD}`;
    if (mechanism === "CRAM-MD5") {
      const digest = createHmac("md5", PASSWORD).update("<1@test>").digest("hex");
      return (await ask("<1@test>")) === `${USER} ${digest}`;
    }
    if (decoded(initial) === `user=${USER}\x01auth=Bearer ${PASSWORD}\x01\x01`) return true;
    await ask('{"status":"401"}');
    return false;
  }

  private listen(withTls: boolean) {
    this.socket.on("error", () => undefined).removeAllListeners("data");
    if (withTls) {
      const secureContext = createSecureContext(this.options.certificate);
      this.socket = new TLSSocket(this.socket, { isServer: true, secureContext });
      this.socket.on("error", () => undefined);
    }
    this.socket.on("data", (bytes) => {
      this.input += bytes;
      this.wake();
    });
  }

  private async line() {
    while (!this.input.includes("\r\n")) await new Promise<void>((wake) => (this.wake = wake));
    const [line] = this.input.split("\r\n");
    this.input = this.input.slice(line.length + 2);
    return line;
  }

  private say(text: string) {
    this.socket.write(`${text}\r\n`);
  }
}

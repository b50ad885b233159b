/** A POP3 client: RFC 1939, with STLS (RFC 2595) and AUTH (RFC 5034). */
import type { Server } from "../account/account.ts";
import { findCredentials } from "../account/credentials.ts";
import { wantsSasl } from "../account/security.ts";
import type { Mh } from "../profile/mh.ts";
import { fail } from "../system/errors.ts";
import { commandLine } from "../system/programs.ts";
import { words } from "../system/text.ts";
import { connect, type Connection, connectThrough } from "./connection.ts";
import { DotDecoder } from "./dot-decoder.ts";
import { portNumber } from "./ports.ts";
import { authenticate, chooseMechanism, HIDDEN } from "./sasl.ts";

const MOST_CAPABILITIES = 1000;
/** RFC 5034, 4. */
const LONGEST_AUTH_LINE = 255;
const IMPLICIT_TLS_PORT = 995;

export interface PopAccount extends Server {
  /** A program to talk through, with `%h` for the host. */
  proxy?: string;
}

/** Connects and logs in. The server deletes nothing unless the session ends by `quit`. */
export async function openPopSession(mh: Mh, account: PopAccount): Promise<PopSession> {
  const { host, proxy } = account;
  const connection = proxy
    ? await connectThrough(mh, commandLine(proxy.replaceAll("%h", host)), host, account)
    : await connectToServer(mh, account);
  const session = new PopSession(connection);
  try {
    await session.start(mh, account);
  } catch (error) {
    session.close();
    throw error;
  }
  return session;
}

function connectToServer(mh: Mh, account: PopAccount): Promise<Connection> {
  const port = portNumber(account.port ?? (account.tls === "initial" ? "pop3s" : "pop3"));
  const tls = account.tls ?? (port === IMPLICIT_TLS_PORT ? "initial" : "none");
  return connect(mh, account.host, port, { ...account, tls });
}

export class PopSession {
  /** The name under which we have logged in. */
  user = "";

  constructor(private readonly connection: Connection) {}

  async start(mh: Mh, account: PopAccount): Promise<void> {
    const { connection } = this;
    await this.expectSuccess("the connection");
    if (account.tls === "starttls") {
      await this.command("STLS");
      await connection.startTls();
    }
    const mechanism =
      wantsSasl(account) && chooseMechanism(connection, await this.mechanisms(), account.saslmech);
    const credentials = await findCredentials(mh, account);
    this.user = credentials.user;
    const login = `the login of ${this.user}`;
    if (mechanism) {
      await authenticate(connection, mechanism, credentials, {
        command: "AUTH",
        longestLine: LONGEST_AUTH_LINE,
        nextChallenge: async () => {
          const reply = await connection.readLine();
          if (/^\+(?: |$)/.test(reply)) return reply.slice(2);
          return isSuccess(reply) ? undefined : this.refused(login, reply);
        },
      });
    } else {
      await this.command(`USER ${this.user}`, login);
      await connection.writeLine(`PASS ${credentials.password}`, `PASS ${HIDDEN}`);
      await this.expectSuccess(login);
    }
  }

  async status(): Promise<{ messages: number; bytes: number }> {
    const reply = await this.command("STAT");
    const [, messages, bytes] =
      /^\S+ +(\d+) +(\d+)/.exec(reply) ??
      fail(`${this.connection.host} gave no count of messages: ${reply}`);
    return { messages: Number(messages), bytes: Number(bytes) };
  }

  /** The lasting id of each of the `count` messages, by its number. Undefined if the server has none. */
  async uniqueIds(count: number): Promise<Map<number, string> | undefined> {
    const { connection } = this;
    await connection.writeLine("UIDL");
    const reply = await connection.readLine();
    // A passing refusal is no reason to go by other ids, and so bring everything again.
    if (/^-ERR \[(?:SYS\/TEMP|IN-USE)/i.test(reply)) this.refused("UIDL", reply);
    if (!isSuccess(reply)) return undefined;
    const ids = new Map<number, string>();
    for (let lines = 0; lines <= count; lines++) {
      const [number, ...id] = words(await connection.readLine());
      if (number === "." && ids.size === count) return ids;
      if (id.length === 0) break;
      ids.set(Number(number), id.join(" "));
    }
    return fail(`${connection.host} did not list one id for each of its ${count} messages`);
  }

  /** Gives `write` a message, with LF line ends. If the server refuses, returns its reason. */
  async retrieve(number: number, write: (bytes: Buffer) => void): Promise<string | undefined> {
    const { connection } = this;
    await connection.writeLine(`RETR ${number}`);
    const reply = await connection.readLine();
    if (reply.startsWith("-ERR")) return reply;
    if (!isSuccess(reply)) this.refused(`RETR ${number}`, reply);
    const decoder = new DotDecoder();
    while (decoder.rest === undefined) write(decoder.decode(await connection.read()));
    connection.putBack(decoder.rest);
    return undefined;
  }

  async delete(number: number): Promise<void> {
    await this.command(`DELE ${number}`);
  }

  async quit(): Promise<void> {
    await this.command("QUIT");
  }

  close(): void {
    this.connection.close();
  }

  private async mechanisms(): Promise<string[]> {
    await this.command("CAPA");
    const offered: string[] = [];
    for (let count = 0; count < MOST_CAPABILITIES; count++) {
      const [name, ...values] = words(await this.connection.readLine());
      if (name === ".") return offered;
      if (name?.toUpperCase() === "SASL") offered.push(...values);
    }
    return fail(`${this.connection.host} sent a reply that has no end`);
  }

  private async command(line: string, what = line): Promise<string> {
    await this.connection.writeLine(line);
    return this.expectSuccess(what);
  }

  private async expectSuccess(what: string): Promise<string> {
    const reply = await this.connection.readLine();
    return isSuccess(reply) ? reply : this.refused(what, reply);
  }

  private refused(what: string, reply: string): never {
    return fail(`${this.connection.host} refused ${what}: ${reply}`);
  }
}

function isSuccess(reply: string): boolean {
  return reply.startsWith("+OK");
}

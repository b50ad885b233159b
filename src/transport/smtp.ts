/** An SMTP client (RFC 5321) whose caller decides, after every RCPT, whether anything is sent. */
import { findCredentials } from "../account/credentials.ts";
import { wantsSasl } from "../account/security.ts";
import { realHostName } from "../profile/identity.ts";
import type { Mh } from "../profile/mh.ts";
import { transportSettings } from "../profile/transport-settings.ts";
import { describeError, fail, MhError } from "../system/errors.ts";
import { commandLine } from "../system/programs.ts";
import { words } from "../system/text.ts";
import { connect, type Connection, connectThrough } from "./connection.ts";
import { mtsMethod, type MtsOptions, sendmailProgram } from "./mts.ts";
import { portNumber } from "./ports.ts";
import { authenticate, chooseMechanism } from "./sasl.ts";
import { smtpData } from "./smtp-data.ts";
import { describe, KIND, readReply, type Reply, tagOf } from "./smtp-reply.ts";

const IMPLICIT_TLS_PORT = 465;
/** RFC 5321, 4.5.3.1.4. */
const LONGEST_COMMAND = 512;
/** The seconds for which to wait at each step (RFC 5321, 4.5.3.2), and at those that change nothing. */
const PATIENCE = { command: 300, data: 120, block: 180, end: 600, courtesy: 60 };
/** A step of AUTH (RFC 4954). */
const CHALLENGE = 334;

/** What a message asks of the server. */
interface Needs {
  eightBit?: boolean;
  /** Whether an address or the header is not ASCII. */
  utf8?: boolean;
  /** In bytes, with CRLF for each line end. */
  size?: number;
}

/** The server has had the whole message, and has not said whether it took it. */
export class UnknownDelivery extends MhError {}

/** Gives `use` a session that is greeted, encrypted and logged in as asked, and ends it after. */
export async function withSmtp(
  mh: Mh,
  options: MtsOptions,
  use: (session: SmtpSession) => Promise<void>,
): Promise<void> {
  const isLocal = mtsMethod(mh, options) === "sendmail/smtp";
  const connection = await (isLocal ? startSendmail(mh, options) : connectToServer(mh, options));
  const session = new SmtpSession(connection);
  try {
    await session.greet(
      clientName(mh, options, connection),
      !isLocal && options.tls === "starttls",
    );
    if (wantsSasl(options)) await session.logIn(mh, options);
    if (isLocal && options.watch) await session.tell("VERB on");
    await use(session);
  } catch (error) {
    await session.reset();
    throw error;
  } finally {
    await session.quit();
    connection.close();
  }
}

function connectToServer(mh: Mh, options: MtsOptions): Promise<Connection> {
  const [host = "localhost"] = words(options.server ?? transportSettings(mh).get("servers"));
  const port = portNumber(options.port ?? "submission");
  const tls = options.tls ?? (port === IMPLICIT_TLS_PORT ? "initial" : "none");
  return connect(mh, host, port, { ...options, tls });
}

function startSendmail(mh: Mh, options: MtsOptions): Promise<Connection> {
  const { watch, verbose, snoop } = options;
  const args = [
    "-bs",
    watch ? "-odi" : "-odb",
    "-oem",
    "-om",
    ...(watch || verbose ? ["-ov"] : []),
  ];
  const program = sendmailProgram(mh, options);
  return connectThrough(mh, commandLine(program, args), program, { snoop });
}

/** Servers refuse a name that is not fully qualified, so an address stands in (RFC 5321, 4.1.4). */
function clientName(mh: Mh, { client }: MtsOptions, { localAddress }: Connection): string {
  const chosen = client ?? transportSettings(mh).get("clientname");
  if (chosen !== undefined) return chosen || "localhost";
  const host = realHostName(mh);
  if (host.includes(".")) return host;
  const address = localAddress?.replace(/%.*/, "") ?? "127.0.0.1";
  return address.includes(":") ? `[IPv6:${address}]` : `[${address}]`;
}

export class SmtpSession {
  /** The parameters of each extension that the server has, by its name in upper case. */
  private extensions = new Map<string, string[]>();
  /** Whether the server is waiting for a command. */
  private isIdle = false;

  constructor(private readonly connection: Connection) {}

  get takesEightBits(): boolean {
    return this.extensions.has("8BITMIME");
  }

  get takesUtf8(): boolean {
    return this.extensions.has("SMTPUTF8");
  }

  async greet(client: string, startsTls: boolean): Promise<void> {
    this.connection.patience = PATIENCE.command;
    this.expect(await this.reply(), "the connection");
    await this.hello(client);
    if (!startsTls) return;
    if (!this.extensions.has("STARTTLS")) fail("SMTP server does not support TLS");
    this.expect(await this.command("STARTTLS"), "STARTTLS");
    this.isIdle = false;
    await this.connection.startTls();
    await this.hello(client);
  }

  async logIn(mh: Mh, options: MtsOptions): Promise<void> {
    const { connection } = this;
    if (options.sasl === "offered" && !this.extensions.has("AUTH")) return;
    const offered = this.extensions.get("AUTH") ?? fail("SMTP server does not support SASL");
    connection.remark(`SASL mechanisms supported by server: ${offered.join(" ")}`);
    const mechanism = chooseMechanism(connection, offered, options.saslmech);
    const credentials = await findCredentials(mh, { ...options, host: connection.host });
    await authenticate(connection, mechanism, credentials, {
      command: "AUTH",
      longestLine: LONGEST_COMMAND,
      nextChallenge: async () => {
        const reply = await this.reply();
        if (reply.code === CHALLENGE) return reply.lines.join("");
        this.expect(reply, `the login of ${credentials.user}`);
        return undefined;
      },
    });
  }

  /** Starts a message. An empty sender asks for no bounces. */
  async mailFrom(sender: string, { eightBit, utf8, size = 0 }: Needs): Promise<void> {
    const limits = this.extensions.get("SIZE");
    const parameters = [
      ...(eightBit || utf8 ? [this.parameter("8BITMIME", "BODY=8BITMIME")] : []),
      ...(utf8 ? [this.parameter("SMTPUTF8", "SMTPUTF8")] : []),
      ...(limits && size ? [`SIZE=${size}`] : []),
    ];
    const reply = await this.command([`MAIL FROM:<${sender}>`, ...parameters].join(" "));
    // RFC 1870, 4: a limit of 0 is none.
    const limit = Number(limits?.[0]) || Infinity;
    const excess = `a message of ${size} bytes, over its size limit of ${limit}`;
    this.expect(reply, size > limit ? excess : `the sender <${sender}>`);
    if (size > limit) fail(`${this.connection.host} would refuse ${excess}`);
  }

  /** Gives the server's reason if it refuses the recipient, after nmh's tag for its kind. */
  async rcptTo(address: string): Promise<string | undefined> {
    const reply = await this.command(`RCPT TO:<${address}>`);
    return reply.kind === KIND.done ? undefined : `[${tagOf(reply)}] ${describe(reply)}`;
  }

  /** If `content` fails, the final full stop is never sent, and the server drops what it has. */
  async data(content: Iterable<Buffer>): Promise<void> {
    const { connection } = this;
    this.expect(await this.command("DATA", PATIENCE.data), "the message", KIND.goOn);
    this.isIdle = false;
    connection.patience = PATIENCE.block;
    if (!(await connection.writeUnlessInterrupted(smtpData(content)))) {
      const reply = await this.reply();
      // Any command would now be taken for more of the message.
      this.isIdle = false;
      this.refused("the message", reply);
    }
    const reply = await this.command(".", PATIENCE.end).catch((error: unknown) => {
      throw new UnknownDelivery(describeError(error));
    });
    this.expect(reply, "the message");
  }

  /** Abandons the message in hand, if any. */
  async reset(): Promise<void> {
    if (this.isIdle) await this.tell("RSET");
  }

  async quit(): Promise<void> {
    if (this.isIdle) await this.tell("QUIT");
  }

  /** Sends a command whose outcome changes nothing: a server may hang up at QUIT, for one. */
  async tell(line: string): Promise<void> {
    try {
      await this.command(line, PATIENCE.courtesy);
    } catch (error) {
      if (!(error instanceof MhError)) throw error;
    }
  }

  private async hello(client: string): Promise<void> {
    const reply = await this.command(`EHLO ${client}`);
    const isExtended = reply.kind < KIND.refused;
    this.expect(isExtended ? reply : await this.command(`HELO ${client}`), "our greeting");
    const offers = isExtended ? reply.lines.slice(1) : [];
    this.extensions = new Map(
      offers.map((line) => {
        const [name = "", ...parameters] = words(line.toUpperCase().replace("=", " "));
        return [name, parameters];
      }),
    );
  }

  private parameter(extension: string, text: string): string {
    if (this.extensions.has(extension)) return text;
    return fail(`SMTP server does not support ${extension}, not sending.`);
  }

  private async command(line: string, patience = PATIENCE.command): Promise<Reply> {
    this.connection.patience = patience;
    this.isIdle = false;
    await this.connection.writeLine(line);
    return this.reply();
  }

  private async reply(): Promise<Reply> {
    this.isIdle = false;
    const reply = await readReply(this.connection);
    this.isIdle = true;
    return reply;
  }

  private expect(reply: Reply, what: string, kind = KIND.done): void {
    if (reply.kind !== kind) this.refused(what, reply);
  }

  private refused(what: string, reply: Reply): never {
    fail(`${this.connection.host} refused ${what}: ${describe(reply)}`);
  }
}

/** A conversation in lines with a server, as POP, SMTP and IMAP have. */
import type { Socket } from "node:net";
import { Duplex } from "node:stream";
import type { TLSSocket } from "node:tls";
import { patienceSeconds, type Security } from "../account/security.ts";
import { describeSession, tlsOptions, tlsProblem } from "../account/tls.ts";
import type { Mh } from "../profile/mh.ts";
import { errorCode, fail, hasCode, MhError, systemReason } from "../system/errors.ts";
import { library } from "../system/libraries.ts";
import { spawn } from "../system/spawning.ts";
import { toBytes } from "../system/text.ts";
import { dial } from "./dial.ts";

const LINE_LIMIT = 64 * 1024;
const NEWLINE = 0x0a;
const NOTHING = Buffer.alloc(0);
const WAKING_EVENTS = ["secureConnect", "readable", "drain", "end", "close"];

/** Connects to a server, with TLS at once if `security` says so. */
export async function connect(
  mh: Mh,
  host: string,
  port: number,
  security: Security,
): Promise<Connection> {
  remark(mh, security, `Trying to connect to "${host}" ...`);
  const seconds = patienceSeconds(mh.env);
  const signal = AbortSignal.timeout(Math.ceil(seconds * 1000));
  const socket = await dial(host, port, signal).catch((error: unknown) => {
    if (signal.aborted) fail(timedOut(host, seconds));
    return fail(`unable to connect to ${host}, port ${port}: ${reasonFor(error as Error)}`);
  });
  const connection = new Connection(mh, host, socket, security);
  connection.remark(`Connecting to ${socket.remoteAddress ?? host}:${port}...`);
  if (security.tls === "initial") await connection.startTls();
  return connection;
}

/** Talks through the standard input and output of a program, which stands for `host`. */
export async function connectThrough(
  mh: Mh,
  [program = "", ...args]: readonly string[],
  host: string,
  security: Security,
): Promise<Connection> {
  const child = spawn(program, args, {
    cwd: mh.cwd,
    env: mh.env,
    stdio: ["pipe", "pipe", mh.stderr.fd],
  });
  await new Promise((resolve, reject) => {
    child.on("spawn", resolve).on("error", (error) => {
      reject(new MhError(`unable to exec ${program}: ${reasonFor(error)}`));
    });
  });
  child.unref();
  const stream = Duplex.from({ readable: child.stdout, writable: child.stdin });
  const connection = new Connection(mh, host, stream, security, () => child.kill());
  if (security.tls === "initial") await connection.startTls();
  return connection;
}

/** Every wait is bounded, and every failure is one line that names the server. */
export class Connection {
  isEncrypted = false;
  /** The seconds of silence that the protocol allows at this step, if it says. */
  patience: number | undefined;
  /** Our own end's IP address, unless the other end is a program. */
  readonly localAddress: string | undefined;
  private unread: Buffer = NOTHING;
  private error: Error | undefined;
  private wake = (): void => undefined;
  private readonly onEvent = (): void => this.wake();

  constructor(
    private readonly mh: Mh,
    readonly host: string,
    private stream: Duplex,
    private readonly security: Security,
    /** Ends the program at the other end, which may not notice that we have given up on it. */
    private readonly abandon?: () => void,
  ) {
    this.localAddress = (stream as Partial<Socket>).localAddress;
    this.listen();
  }

  /** The next line without its end, and with nothing in it that a terminal would obey. */
  async readLine(): Promise<string> {
    let bytes = await this.read();
    while (!bytes.includes(NEWLINE)) {
      if (bytes.length > LINE_LIMIT) this.giveUp(`${this.host} sent a reply that has no end`);
      bytes = Buffer.concat([bytes, await this.read()]);
    }
    const end = bytes.indexOf(NEWLINE);
    this.putBack(bytes.subarray(end + 1));
    const line = bytes
      .toString("utf8", 0, end)
      .replace(/\r$/, "")
      .replace(/\p{Cc}/gu, "?");
    this.snoop("<=", line);
    return line;
  }

  /** Whatever bytes come next; at least one. */
  async read(): Promise<Buffer> {
    let bytes: Buffer | null = this.unread.length > 0 ? this.unread : null;
    this.unread = NOTHING;
    await this.until(() => (bytes ??= this.stream.read() as Buffer | null) !== null);
    return bytes ?? NOTHING;
  }

  /** Returns the end of what `read` gave, to be read again. */
  putBack(bytes: Buffer): void {
    this.unread = bytes;
  }

  /** `shown` is what `-snoop` prints in place of a line that holds a secret. */
  async writeLine(line: string, shown = line): Promise<void> {
    if (/[\r\n]/.test(line)) fail(`a command to ${this.host} cannot hold a line end`);
    this.snoop("=>", shown);
    await this.write(toBytes(`${line}\r\n`));
  }

  async write(bytes: Uint8Array): Promise<void> {
    if (!this.stream.write(bytes)) await this.until(() => this.isDrained);
  }

  /** Stops, and gives false, if the server speaks before the end: it may then read no more. */
  async writeUnlessInterrupted(chunks: Iterable<Uint8Array>): Promise<boolean> {
    for (const chunk of chunks) {
      this.stream.write(chunk);
      // A write that finishes at once gives what has arrived no turn to be read.
      await new Promise(setImmediate);
      await this.until(() => this.hasInput || this.isDrained);
      if (this.hasInput) return false;
    }
    return true;
  }

  async startTls(): Promise<void> {
    const { mh, host, stream } = this;
    const problem = (reason: string): string => `TLS negotiation with ${host} failed: ${reason}`;
    // Anyone on the path could have added it, to be taken for an encrypted reply.
    if (this.hasInput) this.giveUp(problem("the server sent more before it began"));
    let secure: TLSSocket;
    try {
      const options = tlsOptions(mh, host, this.security.certverify);
      for (const event of WAKING_EVENTS) stream.off(event, this.onEvent);
      this.stream = secure = library.tls().connect({ ...options, socket: stream });
    } catch (error) {
      this.close();
      throw error;
    }
    this.stream.on("close", () => stream.destroy());
    this.listen();
    secure.prependOnceListener("secureConnect", () => (this.isEncrypted = true));
    const explain = (error: Error): string => problem(tlsProblem(error));
    await this.until(() => this.isEncrypted, explain);
    for (const line of describeSession(secure, mh.now())) this.remark(line);
  }

  remark(line: string): void {
    remark(this.mh, this.security, line);
  }

  get isOpen(): boolean {
    return !this.stream.destroyed;
  }

  close(): void {
    this.stream.destroy();
  }

  private get hasInput(): boolean {
    return this.unread.length > 0 || this.stream.readableLength > 0;
  }

  private get isDrained(): boolean {
    return this.stream.writable && !this.stream.writableNeedDrain;
  }

  private listen(): void {
    outliveBrokenPipe(this.stream);
    for (const event of WAKING_EVENTS) this.stream.on(event, this.onEvent);
    this.stream.on("error", (error) => {
      this.error ??= error;
      this.wake();
    });
  }

  private async until(isDone: () => boolean, explain?: (error: Error) => string): Promise<void> {
    const seconds = patienceSeconds(this.mh.env, this.patience);
    while (!isDone()) {
      if (this.error && explain) this.giveUp(explain(this.error));
      if (this.error ?? (this.stream.readableEnded || this.stream.destroyed)) {
        this.giveUp(`${this.host} closed the connection unexpectedly`);
      }
      let timer: NodeJS.Timeout | undefined;
      const isLate = await new Promise<boolean>((resolve) => {
        timer = setTimeout(() => resolve(true), seconds * 1000);
        this.wake = () => resolve(false);
      });
      clearTimeout(timer);
      if (isLate) this.giveUp(timedOut(this.host, seconds));
    }
  }

  private giveUp(message: string): never {
    this.close();
    this.abandon?.();
    return fail(message);
  }

  private snoop(direction: string, line: string): void {
    const layer = direction === "<=" ? "(tls-decrypted) " : "(tls-encrypted) ";
    this.remark(`${this.isEncrypted ? layer : ""}${direction} ${line}`);
  }
}

/** A failed write would destroy the stream, and with it the server's last words. Reading will end it. */
function outliveBrokenPipe(stream: Duplex): void {
  const write = stream._write.bind(stream);
  stream._write = (bytes, encoding, done) =>
    write(bytes, encoding, (error) => done(hasCode(error, ["EPIPE", "ECONNRESET"]) ? null : error));
}

/** Says, under `-snoop`, what is going on. */
function remark({ stderr }: Mh, { snoop }: Security, line: string): void {
  if (!snoop) return;
  stderr.line(line);
  stderr.flush();
}

function timedOut(host: string, seconds: number): string {
  return `timed out: no answer from ${host} in ${seconds} s`;
}

function reasonFor(error: Error): string {
  const code = errorCode(error);
  if (code === "ENOTFOUND" || code === "EAI_AGAIN") return "Name or service not known";
  return code === undefined ? error.message : systemReason(code);
}

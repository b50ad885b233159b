/** An IMAP client (RFC 3501) that pipelines: round trips decide how long a sync takes. */
import type { Mh } from "../../profile/mh.ts";
import { describeError, fail, MhError } from "../../system/errors.ts";
import type { Connection } from "../connection.ts";
import { type ImapResponse, ResponseReader } from "./responses.ts";
import { wordsOf } from "./syntax.ts";

/** More than this unanswered could fill the buffers both ways, and stop both ends. */
const MOST_BYTES_AHEAD = 24 * 1024;
const MOST_COMMANDS_AHEAD = 128;

/** The connection is of no more use. A server that throttles says how many milliseconds to wait. */
export class LostConnection extends MhError {
  constructor(
    message: string,
    readonly backoff = 0,
  ) {
    super(message);
  }
}

export interface ImapCommand {
  line: string;
  /** What ends the command, as the message of an APPEND does. */
  literal?: { size: number; chunks: Iterable<Buffer> };
  /** Given each untagged response that comes while this is the oldest command unanswered. */
  onData?: (response: ImapResponse) => void;
  onDone?: (response: ImapResponse) => void;
}

export class ImapSession {
  /** In upper case. */
  capabilities = new Set<string>();
  /** The mailbox that was last asked for, of which a STATUS may be out of date. */
  selected: string | undefined;
  readonly reader: ResponseReader;
  private readonly unanswered = new Map<string, ImapCommand>();
  private bytesAhead = 0;
  private count = 0;
  private farewell: string | undefined;

  constructor(
    mh: Mh,
    readonly connection: Connection,
    snoops: boolean,
  ) {
    this.reader = new ResponseReader(mh, connection, snoops);
  }

  has(capability: string): boolean {
    return this.capabilities.has(capability);
  }

  nextTag(): string {
    return `m${++this.count}`;
  }

  /** Sends a command without waiting for its answer. */
  async send(command: ImapCommand): Promise<void> {
    const { connection, unanswered } = this;
    const { line, literal } = command;
    while (unanswered.size >= MOST_COMMANDS_AHEAD || this.bytesAhead > MOST_BYTES_AHEAD) {
      await this.receive();
    }
    const tag = this.nextTag();
    unanswered.set(tag, command);
    this.bytesAhead += line.length;
    const waits = !this.has("LITERAL+");
    const size = literal ? ` {${literal.size}${waits ? "" : "+"}}` : "";
    await this.guarded(connection.writeLine(`${tag} ${line}${size}`));
    if (!literal) return;
    while (waits && (await this.receive()).tag !== "+") if (!unanswered.has(tag)) return;
    for (const chunk of literal.chunks) await this.guarded(connection.write(chunk));
    await this.guarded(connection.write(Buffer.from("\r\n")));
  }

  /** Waits for the answers to all that has been sent. */
  async settle(): Promise<void> {
    while (this.unanswered.size > 0) await this.receive();
  }

  /** Sends a command and waits. If the server refuses, fails with `what` and its reason. */
  async run(what: string, line: string, onData?: ImapCommand["onData"]): Promise<ImapResponse> {
    const answers: ImapResponse[] = [];
    await this.send({ line, onData, onDone: (answer) => answers.push(answer) });
    await this.settle();
    const [answer] = answers;
    return answer?.kind === "OK" ? answer : fail(this.refusal(what, answer));
  }

  refusal(what: string, answer: ImapResponse | undefined): string {
    // Dovecot adds how long it took, which would make each repeat look new.
    const reason = answer?.text.replace(/ \([\d. +]+ secs\)\.?$/, "") ?? "";
    return `${this.connection.host} refused ${what}: ${reason}`;
  }

  /** Reads one response, and gives it to the command that it belongs to. */
  async receive(): Promise<ImapResponse> {
    const response = await this.guarded(this.reader.next());
    const { tag, kind, values, text } = response;
    const names = kind === "CAPABILITY" ? values : values[0] === "CAPABILITY" && values.slice(1);
    if (names) this.capabilities = new Set(wordsOf(names).map((name) => name.toUpperCase()));
    if (kind === "BYE") this.farewell = text;
    const backoff = text && /throttled.*backoff time: (\d+)/i.exec(text)?.[1];
    if (backoff) throw new LostConnection(this.refusal("to go on", response), Number(backoff));

    const command = this.unanswered.get(tag);
    if (command) {
      this.unanswered.delete(tag);
      this.bytesAhead -= command.line.length;
      command.onDone?.(response);
    } else if (tag === "*" || tag === "+") {
      const [oldest] = this.unanswered.values();
      oldest?.onData?.(response);
    }
    return response;
  }

  /** The answer to LOGOUT is not worth a round trip. */
  async logOut(): Promise<void> {
    await this.send({ line: "LOGOUT" }).catch(() => undefined);
    this.close();
  }

  close(): void {
    this.reader.release();
    this.connection.close();
  }

  private async guarded<T>(transfer: Promise<T>): Promise<T> {
    try {
      return await transfer;
    } catch (error) {
      this.close();
      const reason = this.farewell && `${this.connection.host} hung up: ${this.farewell}`;
      throw new LostConnection(reason ?? describeError(error));
    }
  }
}

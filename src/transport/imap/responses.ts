/** Cutting what an IMAP server sends into responses, in bounded memory. */
import { closeSync } from "node:fs";
import { bufferSource, fileSource, type Source } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { attempt, fail } from "../../system/errors.ts";
import { writeAll } from "../../system/files.ts";
import { openAnonymousFile, temporaryRoot } from "../../system/temporary.ts";
import type { Connection } from "../connection.ts";
import { LITERAL, parseValues, type Value } from "./syntax.ts";

const LONGEST_LINE = 1024 * 1024;
/** A response's literals go to a file beyond this. */
const MOST_IN_MEMORY = 1024 * 1024;
const MOST_LITERALS = 100;
const NEWLINE = 0x0a;

const START = /^(\S+) ?(?:(\d+) )?([A-Za-z]*) ?/;
const STATUS = ["OK", "NO", "BAD", "BYE", "PREAUTH"];

export interface ImapResponse {
  /** `*` for none, and `+` for a request to go on. */
  tag: string;
  /** As in `* 3 EXISTS`. */
  number: number;
  /** In upper case, such as `OK` or `FETCH`. */
  kind: string;
  /** What follows the kind or, in a status, what is in its brackets. Literals last until the next. */
  values: Value[];
  /** The words of a status or a request, fit for a terminal. */
  text: string;
}

export class ResponseReader {
  private bytes: Buffer = Buffer.alloc(0);
  private spooled: number[] = [];

  constructor(
    private readonly mh: Mh,
    private readonly connection: Connection,
    private readonly snoops: boolean,
  ) {}

  async next(): Promise<ImapResponse> {
    this.release();
    let line = this.lineInHand() ?? (await this.line());
    const [start = "", tag = "", number = 0, word = ""] = START.exec(line) ?? [];
    const kind = tag === "+" ? "" : word.toUpperCase();
    if (tag === "+" || STATUS.includes(kind)) {
      const text = printable(line.slice(tag === "+" ? 2 : start.length));
      return {
        tag,
        number: 0,
        kind,
        values: parseValues(/^\[([^\]]*)/.exec(text)?.[1] ?? ""),
        text,
      };
    }

    const literals: Source[] = [];
    let text = "";
    let held = 0;
    for (let size; (size = line.endsWith("}") && /~?\{(\d+)\}$/.exec(line.slice(-24)));) {
      text += line.slice(0, -size[0].length) + LITERAL;
      if (literals.length === MOST_LITERALS) this.giveUp();
      const length = Number(size[1]);
      held += length;
      literals.push(await (held > MOST_IN_MEMORY ? this.spool(length) : this.literal(length)));
      line = this.lineInHand() ?? (await this.line());
    }
    const values = parseValues((text + line).slice(start.length), literals);
    return { tag, number: Number(number), kind, values, text: "" };
  }

  /** Leaves what has been read ahead with the connection, which must see it before TLS starts. */
  giveBack(): void {
    this.connection.putBack(this.take(Infinity));
  }

  release(): void {
    for (const fd of this.spooled.splice(0)) closeSync(fd);
  }

  private lineInHand(): string | undefined {
    const end = this.bytes.indexOf(NEWLINE);
    if (end < 0) return undefined;
    const line = this.bytes.toString("latin1", 0, this.bytes[end - 1] === 0x0d ? end - 1 : end);
    this.bytes = this.bytes.subarray(end + 1);
    if (this.snoops) this.connection.remark(`<= ${printable(line)}`);
    return line;
  }

  private async line(): Promise<string> {
    for (;;) {
      if (this.bytes.length > LONGEST_LINE) this.giveUp();
      const more = await this.connection.read();
      this.bytes = this.bytes.length === 0 ? more : Buffer.concat([this.bytes, more]);
      const line = this.lineInHand();
      if (line !== undefined) return line;
    }
  }

  private async literal(size: number): Promise<Source> {
    if (this.bytes.length >= size) return bufferSource(this.take(size));
    const pieces: Buffer[] = [];
    await this.pass(size, (piece) => pieces.push(piece));
    return bufferSource(Buffer.concat(pieces));
  }

  private async spool(size: number): Promise<Source> {
    const fd = openAnonymousFile(this.mh);
    this.spooled.push(fd);
    const problem = `unable to write in ${temporaryRoot(this.mh)}`;
    await this.pass(size, (piece) => attempt(problem, () => writeAll(fd, piece)));
    return fileSource(fd);
  }

  private async pass(size: number, use: (piece: Buffer) => void): Promise<void> {
    for (let left = size; left > 0;) {
      if (this.bytes.length === 0) this.bytes = await this.connection.read();
      const piece = this.take(left);
      left -= piece.length;
      use(piece);
    }
  }

  private take(size: number): Buffer {
    const taken = this.bytes.subarray(0, size);
    this.bytes = this.bytes.subarray(taken.length);
    return taken;
  }

  private giveUp(): never {
    return fail(`${this.connection.host} sent a reply that has no end`);
  }
}

function printable(text: string): string {
  return Buffer.from(text, "latin1")
    .toString()
    .replace(/[\p{Cc}\p{Bidi_Control}]/gu, "?");
}

/** A message under search. Most are small, and cost one read and little else. */
import { closeSync } from "node:fs";
import { LARGEST_HEADER } from "../message/header.ts";
import { BufferedSource, chunksOf, type Source } from "../message/source.ts";
import { fail } from "../system/errors.ts";
import { open } from "../system/files.ts";

const FIRST_LOOK = 2048;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";

/** As in nmh, a search takes all before the first empty line for the header, be it fields or not. */
const HEADER_END = /\n\r?\n/g;

export class Candidate {
  /** What a test has to tell the user about it. */
  warning: string | undefined;
  private fd: number | undefined;
  private opened: Source | undefined;
  private split: { header: string; bodyStart: number } | undefined;

  /** The file is opened only if need be. Its start is read into `buffer`, which is ours until `close`. */
  constructor(
    readonly path: string,
    readonly number: number,
    private readonly buffer: Buffer,
  ) {}

  get source(): Source {
    return (this.opened ??= new BufferedSource((this.fd = open(this.path, "r")), this.buffer));
  }

  /** One character a byte, without its last line feed. */
  get header(): string {
    return (this.split ??= splitHeader(this.source)).header;
  }

  /** The body as it is stored, one character a byte, a piece at a time. */
  *body(): Generator<string> {
    const { bodyStart } = (this.split ??= splitHeader(this.source));
    for (const chunk of chunksOf(this.source, bodyStart)) yield chunk.toString("latin1");
  }

  close(): void {
    if (this.fd !== undefined) closeSync(this.fd);
  }
}

function splitHeader(source: Source): { header: string; bodyStart: number } {
  for (let length = FIRST_LOOK; length <= LARGEST_HEADER; length *= 2) {
    const text = source.read(0, length).toString("latin1");
    const start = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
    if (text.startsWith("\n") || text.startsWith("\r\n")) {
      return { header: "", bodyStart: text.indexOf("\n") + 1 };
    }
    HEADER_END.lastIndex = 0;
    const end = HEADER_END.exec(text);
    if (end) return { header: text.slice(start, end.index), bodyStart: HEADER_END.lastIndex };
    if (text.length < length) {
      return { header: text.slice(start).replace(/\n$/, ""), bodyStart: text.length };
    }
  }
  return fail("the header is larger than the limit of 16 MiB");
}

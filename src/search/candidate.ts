/** A message under search. Most are small, and cost one read and little else. */
import { closeSync } from "node:fs";
import { LARGEST_HEADER } from "../message/header.ts";
import { BufferedSource, chunksOf, type Source, withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { warningOrThrow } from "../store/messages/unreadable.ts";
import { fail } from "../system/errors.ts";
import { below, open } from "../system/files.ts";

/** Most headers end within this many bytes. For the others it is doubled until they do. */
const FIRST_LOOK = 2048;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";

/** A folder's directory, and the quickest way to open a message in it. */
export interface Place {
  directory: string;
  pathOf: (number: number) => string;
}

export class Candidate {
  /** What a test has to tell the user about it. */
  warning: string | undefined;
  private fd: number | undefined;
  private opened: Source | undefined;
  private split: { header: string; bodyStart: number } | undefined;

  /** The file is opened only if need be. Its start is read into `buffer`, which is ours until `close`. */
  constructor(
    private readonly place: Place,
    readonly number: number,
    private readonly buffer: Buffer,
  ) {}

  get path(): string {
    return below(this.place.directory, String(this.number));
  }

  get source(): Source {
    this.fd ??= open(this.place.pathOf(this.number), "r");
    return (this.opened ??= new BufferedSource(this.fd, this.buffer));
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

export function readOrWarn<T>(mh: Mh, path: string, read: (source: Source) => T): T | undefined {
  try {
    return withSource(path, read);
  } catch (error) {
    mh.warn(warningOrThrow(path, error));
    return undefined;
  }
}

function splitHeader(source: Source): { header: string; bodyStart: number } {
  for (let length = FIRST_LOOK; length <= LARGEST_HEADER; length *= 2) {
    const text = source.read(0, length).toString("latin1");
    const start = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
    if (text.startsWith("\n") || text.startsWith("\r\n")) {
      return { header: "", bodyStart: text.indexOf("\n") + 1 };
    }
    const end = endOfHeader(text);
    if (end >= 0)
      return { header: text.slice(start, end), bodyStart: text.indexOf("\n", end + 1) + 1 };
    if (text.length < length) {
      return { header: text.slice(start).replace(/\n$/, ""), bodyStart: text.length };
    }
  }
  return fail("the header is larger than the limit of 16 MiB");
}

/** As in nmh, a search takes all before the first empty line for the header, be it fields or not. */
function endOfHeader(text: string): number {
  const end = text.indexOf("\n\n");
  const firstReturn = text.indexOf("\r");
  return firstReturn < 0 || (end >= 0 && end < firstReturn) ? end : text.search(/\n\r?\n/);
}

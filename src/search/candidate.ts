/** A message under search. Most are small, and cost one read and little else. */
import { closeSync } from "node:fs";
import { LARGEST_HEADER } from "../message/header.ts";
import { byteStrings } from "../message/lines.ts";
import { asOrdinary, isSavedForm } from "../message/saved-forms.ts";
import { BufferedSource, chunksOf, type Source, withSource } from "../message/source.ts";
import { MessageView } from "../message/view.ts";
import type { Mh } from "../profile/mh.ts";
import { warningOrThrow } from "../store/messages/unreadable.ts";
import { fail } from "../system/errors.ts";
import { below, open } from "../system/files.ts";
import { someLines } from "./pattern/matcher.ts";

const ONE_PIECE = 256 * 1024;
/** Most headers end within this many bytes. For the others it is doubled until they do. */
const FIRST_LOOK = 2048;
const BYTE_ORDER_MARK = "\xef\xbb\xbf";

/** A folder's directory, and the quickest way to open a message in it. */
export interface Place {
  directory: string;
  pathOf: (number: number) => string;
}

interface Split {
  header: string;
  bodyStart: number;
  /** All of the message, if that much was looked at. */
  whole: string | undefined;
  /** What the body is to be read from. */
  source: Source;
}

export class Candidate {
  /** What a test has to tell the user about it. */
  warning: string | undefined;
  private fd: number | undefined;
  private opened: Source | undefined;
  private viewed: MessageView | undefined;
  private split: Split | undefined;

  /** The file is opened only if need be. Its start is read into `buffer`, which is ours until `close`. */
  constructor(
    private readonly place: Place,
    readonly number: number,
    private readonly buffer: Buffer,
    private readonly inClear?: Mh["inClear"],
  ) {}

  get path(): string {
    return below(this.place.directory, String(this.number));
  }

  get source(): Source {
    this.fd ??= open(this.place.pathOf(this.number), "r");
    if (this.opened) return this.opened;
    const stored = new BufferedSource(this.fd, this.buffer);
    return (this.opened = this.inClear?.(stored, this.number) ?? stored);
  }

  get view(): MessageView {
    return (this.viewed ??= new MessageView(this.source));
  }

  get charset(): string | undefined {
    return this.view.header.charset;
  }

  /** One character a byte, without its last line feed. */
  get header(): string {
    return (this.split ??= splitHeader(this.source)).header;
  }

  /** The body as it is stored, one character a byte, unless it is large. It is quickest before `header`. */
  get body(): string | undefined {
    if (this.split?.whole === undefined) {
      const { size } = this.source;
      if (size > ONE_PIECE) return undefined;
      this.split = splitHeader(this.source, size + 1);
    }
    return this.split.whole?.slice(this.split.bodyStart);
  }

  /** Whether `test` holds for some run of whole lines of the stored body, whatever its size. */
  someStored(test: (lines: string) => boolean): boolean {
    const { body } = this;
    if (body !== undefined)
      return body !== "" && test(body.endsWith("\n") ? body.slice(0, -1) : body);
    const { source, bodyStart } = (this.split ??= splitHeader(this.source));
    return someLines(byteStrings(chunksOf(source, bodyStart)), test);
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

function splitHeader(file: Source, firstLook = FIRST_LOOK): Split {
  let source = file;
  let text = file.read(0, firstLook).toString("latin1");
  const head = text.slice(0, FIRST_LOOK);
  if (isSavedForm(head)) [source, text] = [asOrdinary(file, head), ""];

  for (let length = firstLook; length <= LARGEST_HEADER; length *= 2, text = "") {
    text ||= source.read(0, length).toString("latin1");
    const whole = text.length < length ? text : undefined;
    const start = text.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK.length : 0;
    const end = /^\r?\n/.test(text) ? 0 : endOfHeader(text);
    if (end >= 0) {
      const bodyStart = text.indexOf("\n", end && end + 1) + 1;
      return { source, whole, header: text.slice(start, end), bodyStart };
    }
    if (whole !== undefined) {
      return {
        source,
        whole,
        header: text.slice(start).replace(/\n$/, ""),
        bodyStart: text.length,
      };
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

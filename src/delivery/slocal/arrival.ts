/** A message as a transfer agent hands it over. */
import { formatDate, localDate } from "../../message/date.ts";
import { type Header, readHeader } from "../../message/header.ts";
import { chunksOf, fileSource, type Source } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { attempt } from "../../system/errors.ts";
import { withFile, writeAll } from "../../system/files.ts";

/** `From : name` is a field, in an obsolete syntax. */
const ENVELOPE = /^From (?! *:).*\r?\n/;
const LONGEST_ENVELOPE = 1024;

export interface Arrival {
  /** A private copy of the message, without its envelope. */
  path: string;
  size: number;
  /** Undefined if it is too large to read, in which case no rule on a field matches. */
  header: Header | undefined;
  /** The `From ` line that came before the message, with its line end, or nothing. */
  envelope: Buffer;
}

export function receive(mh: Mh, input: Source, path: string): Arrival {
  const head = input.read(0, LONGEST_ENVELOPE);
  const [fromLine = ""] = ENVELOPE.exec(head.toString("latin1")) ?? [];
  const envelope = head.subarray(0, fromLine.length);
  return attempt(`unable to write ${path}`, () =>
    withFile(path, "wx+", (fd) => {
      // The date takes the place of the envelope, which had one.
      const date = `Delivery-Date: ${formatDate(localDate(mh.now()))}\n`;
      if (envelope.length > 0) writeAll(fd, Buffer.from(date));
      for (const chunk of chunksOf(input, envelope.length)) writeAll(fd, chunk);
      const copy = fileSource(fd);
      return { path, size: copy.size, header: readableHeader(copy), envelope };
    }),
  );
}

function readableHeader(source: Source): Header | undefined {
  try {
    return readHeader(source);
  } catch {
    return undefined;
  }
}

export function envelopeSender({ envelope }: Arrival): string {
  return /^From +(\S+)/.exec(envelope.toString())?.[1] ?? "";
}

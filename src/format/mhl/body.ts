import { inWholeLines } from "../../message/mime/text.ts";
import { chunksOf, type Source } from "../../message/source.ts";
import { fromBytes } from "../../system/text.ts";

/** The bytes from `start` on, as text that turns back into the same bytes, with LF for CRLF. */
export function* storedText(source: Source, start: number): Generator<string> {
  for (const bytes of inWholeLines(byteStrings(chunksOf(source, start)))) {
    yield fromBytes(Buffer.from(bytes.replaceAll("\r\n", "\n"), "latin1"));
  }
}

function* byteStrings(chunks: Iterable<Buffer>): Generator<string> {
  for (const chunk of chunks) yield chunk.toString("latin1");
}

import { readHeader } from "../header.ts";
import { bufferSource } from "../source.ts";
import { type Part, parseMessage } from "./part.ts";

/** What a message/external-body refers to: a part with a header and no content. */
export function externalPart({ type, source, header, end }: Part): Part | undefined {
  if (type !== "message/external-body") return undefined;
  const inner = readHeader(source, header.bodyStart, end);
  return parseMessage(bufferSource(source.read(inner.start, inner.end - inner.start)));
}

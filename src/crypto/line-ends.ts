/** What is signed or encrypted has the line ends of the network, and what is stored has MH's. */
import { withLineEnds } from "../message/mime/body-encoders.ts";
import { allParts, parseMessage, type Part } from "../message/mime/part.ts";
import { bufferSource, chunksOf } from "../message/source.ts";

export function canonical(content: Buffer): Buffer {
  return Buffer.concat([...withLineEnds("\r\n", chunksOf(bufferSource(content)))]);
}

export function local(content: Buffer): Buffer {
  return Buffer.concat([...withLineEnds("\n", chunksOf(bufferSource(content)))]);
}

/** A message or a part in memory, with MH's line ends if it has lines throughout. */
export function parseEntity(chunks: Iterable<Buffer>): Part {
  const bytes = Buffer.concat([...chunks]);
  const entity = parseMessage(bufferSource(bytes));
  const isCrlf = bytes[bytes.indexOf("\n") - 1] === 0x0d;
  return isCrlf && !holdsBinary(entity) ? parseMessage(bufferSource(local(bytes))) : entity;
}

export function holdsBinary(part: Part): boolean {
  return allParts(part).some(({ encoding, parts }) => encoding === "binary" && parts.length === 0);
}

/** Joining a message that was sent in pieces (RFC 2046, 5.2.2). */
import { closeSync } from "node:fs";
import { type Field, readHeader } from "../message/header.ts";
import { contentOf, parseMessage } from "../message/mime/part.ts";
import { chunksOf, fileSource } from "../message/source.ts";
import { fail } from "../system/errors.ts";
import { groupBy } from "../system/grouping.ts";
import type { ParsedMessage } from "./input.ts";
import type { Storer } from "./storer.ts";

/** The fields that are taken from the enclosed message. The others come from its first piece. */
const INNER_FIELD = /^(content-.*|subject|message-id|encrypted|mime-version)$/i;

/** Stores one message for each `id` among `pieces`. A message that lacks a piece is a failure. */
export function reassemble(storer: Storer, pieces: readonly ParsedMessage[]): void {
  for (const group of groupBy(pieces, (piece) => parameter(piece, "id")).values()) {
    const ordered = inOrder(group);
    const [first] = ordered;
    const subject = `reassembling partials ${ordered.map(({ name }) => name).join()}`;
    if (first) storer.put(first, first.content, joined(ordered), () => subject);
  }
}

function parameter({ content }: ParsedMessage, name: string): string | undefined {
  return content.part.contentType.parameters.get(name);
}

function inOrder(pieces: readonly ParsedMessage[]): ParsedMessage[] {
  const total = Number(pieces.map((piece) => parameter(piece, "total")).find(Boolean));
  if (!(total > 0)) fail("missing (at least) last part of multipart message");
  const byNumber = new Map(pieces.map((piece) => [Number(parameter(piece, "number")), piece]));
  const ordered: ParsedMessage[] = [];
  for (let number = 1; number <= total; number++) {
    const which = `${number < total ? "(at least) " : ""}part ${number} of ${total}`;
    ordered.push(byNumber.get(number) ?? fail(`missing ${which} part multipart message`));
  }
  return ordered;
}

function* joined(pieces: readonly ParsedMessage[]): Generator<Buffer> {
  const isInner = ({ name }: Field): boolean => INNER_FIELD.test(name);
  for (const [index, piece] of pieces.entries()) {
    const fd = piece.open();
    try {
      const part = parseMessage(fileSource(fd));
      if (index > 0) {
        yield* contentOf(part);
        continue;
      }
      const { header: outer, source } = part;
      const inner = readHeader(source, outer.bodyStart);
      yield* outer.fields.filter((field) => !isInner(field)).map((field) => outer.raw(field));
      yield* inner.fields.filter(isInner).map((field) => inner.raw(field));
      yield* chunksOf(source, inner.end);
    } finally {
      closeSync(fd);
    }
  }
}

/** The one way in which a reader opens a message. Nothing is read or parsed until it is asked for. */
import { readHeader } from "./header.ts";
import {
  isAttachment,
  isFile,
  isText,
  parseMessage,
  type Part,
  type Unwrapped,
} from "./mime/part.ts";
import { isBlank } from "./mime/text.ts";
import type { Source } from "./source.ts";
import { unwrapIn } from "./unwrapping/unwrap.ts";

export class MessageView {
  private tree: Part | undefined;

  constructor(
    readonly source: Source,
    readonly header = readHeader(source),
    /** Its parts once src/crypto has opened those that are signed or encrypted. */
    private parsed?: Part,
  ) {}

  /** The tree of its parts, before anything is unwrapped. */
  get stored(): Part {
    return (this.parsed ??= parseMessage(this.source, this.header));
  }

  /** The tree of its parts. Whatever wraps or hides a part is to be undone here, and only here. */
  get content(): Part {
    return (this.tree ??= unwrapIn(this.stored));
  }

  /** The parts that make up its own text: no attachments, and the plainest alternative. */
  get text(): Part[] {
    return textIn(this.content);
  }

  /** The files that come with it. Signatures, and the pictures within a page, are not. */
  get attachments(): Part[] {
    return attachmentsIn(this.content);
  }
}

function textIn(part: Part): Part[] {
  if (part.unwrapped) return inPlaceOf(part.unwrapped).flatMap(textIn);
  if (part.parts.length === 0) return isText(part) && !isAttachment(part) ? [part] : [];
  const inner = part.parts.map(textIn).filter((parts) => parts.length > 0);
  if (part.type !== "multipart/alternative") return inner.flat();
  const isPlain = (parts: Part[]): boolean => parts.every(({ type }) => type === "text/plain");
  const plainFirst = inner.toSorted((a, b) => Number(isPlain(b)) - Number(isPlain(a)));
  return plainFirst.find((parts) => !parts.every(isBlank)) ?? plainFirst[0] ?? [];
}

export function attachmentsIn(part: Part): Part[] {
  const { type, parts, unwrapped } = part;
  if (unwrapped) return inPlaceOf(unwrapped).flatMap(attachmentsIn);
  if (type === "multipart/related") return parts.filter(isApartFromPage).flatMap(attachmentsIn);
  if (type === "multipart/signed" && parts[0]) return attachmentsIn(parts[0]);
  const isLabel = (inner: Part, at: number): boolean =>
    inner.type === "application/pgp-encrypted" && parts[at + 1]?.unwrapped !== undefined;
  if (parts.length > 0)
    return parts.filter((inner, at) => !isLabel(inner, at)).flatMap(attachmentsIn);
  return isFile(part) || !isText(part) ? [part] : [];
}

function isApartFromPage(part: Part): boolean {
  const isDocument = isFile(part) && part.type.startsWith("application/");
  return (
    isAttachment(part) || part.parts.length > 0 || (isDocument && !part.header.find("Content-ID"))
  );
}

function inPlaceOf({ parts, rest }: Unwrapped): readonly Part[] {
  return rest ? [rest, ...parts] : parts;
}

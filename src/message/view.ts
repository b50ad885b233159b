/** The one way in which a reader opens a message. Nothing is read or parsed until it is asked for. */
import { readHeader } from "./header.ts";
import { isAttachment, isText, parseMessage, type Part, suggestedName } from "./mime/part.ts";
import type { Source } from "./source.ts";

export class MessageView {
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
    return this.stored;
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
  if (part.parts.length === 0) return isText(part) && !isAttachment(part) ? [part] : [];
  const inner = part.parts.map(textIn).filter((parts) => parts.length > 0);
  if (part.type !== "multipart/alternative") return inner.flat();
  return inner.find((parts) => parts.every(({ type }) => type === "text/plain")) ?? inner[0] ?? [];
}

function attachmentsIn(part: Part): Part[] {
  const { type, parts } = part;
  if (type === "multipart/related") return parts.filter(isAttachment);
  if (type === "multipart/signed" && parts[0]) return attachmentsIn(parts[0]);
  if (parts.length > 0) return parts.flatMap(attachmentsIn);
  return isAttachment(part) || !isText(part) || suggestedName(part) !== undefined ? [part] : [];
}

/** What makes two files the same message, wherever they are and whatever `anno` has added. */
import { type Header, readHeader } from "../../message/header.ts";
import { chunksOf, type Source } from "../../message/source.ts";
import { library } from "../../system/libraries.ts";

const ENVELOPE = ["From", "To", "Cc", "Date", "Subject"];
export const KEY_FIELDS = ["Message-ID", ...ENVELOPE];
const LONGEST_LINE = 1000;
const LABEL_LENGTH = 10;

/** A digest of the key fields, then one of the body. A Message-ID alone is often missing, or shared. */
export function identityOf(source: Source, header = ownHeader(source)): string {
  // The copy is one flat string, which counts where there are 100,000 of them.
  return Buffer.from(headerDigest(header) + digestOfBody(source, header)).toString();
}

/** The header without the mbox separator that a file may start with. */
export function ownHeader(source: Source): Header {
  const separator = /^From [^\s:].*\r?\n/.exec(source.read(0, LONGEST_LINE).toString("latin1"));
  return readHeader(source, separator?.[0].length);
}

/** The part of an identity that the header alone gives. Folding does not count. */
export function headerDigest(header: Header): string {
  const fields = KEY_FIELDS.map((name) => {
    const field = header.find(name);
    return field ? header.raw(field).toString("latin1") : "";
  });
  const text = fields.join("\0").replace(/[ \t\r\n]+/g, "");
  const hash = library.crypto().createHash("sha256").update(text, "latin1");
  return hash.digest("base64url").slice(0, LABEL_LENGTH);
}

export function labelOf(identity: string): string {
  return identity.slice(0, LABEL_LENGTH);
}

/** With an equal body, this makes a duplicate: a list's copy may have another Subject. */
export function nameOf(header: Header): string {
  return JSON.stringify(header.get("Message-ID") || ENVELOPE.map((name) => header.get(name)));
}

/** CRLF counts as LF, and the line ends that close the body do not count: mailboxes alter both. IMAP has no NUL. */
export function digestOfBody(source: Source, { bodyStart } = readHeader(source)): string {
  const hash = library.crypto().createHash("sha256");
  let held = "";
  for (const chunk of chunksOf(source, bodyStart, endOfText(source, bodyStart))) {
    if (held === "" && !chunk.includes("\r") && !chunk.includes(0)) hash.update(chunk);
    else {
      // A line of a stored message may end in CR, and has two on the wire.
      const text = held + chunk.toString("latin1").replaceAll("\0", "\x80");
      held = /\r*$/.exec(text.slice(-2))?.[0] ?? "";
      hash.update(text.slice(0, text.length - held.length).replace(/\r\r?\n/g, "\n"), "latin1");
    }
  }
  return hash.update(held).digest().toString("base64url", 0, 12);
}

function endOfText(source: Source, start: number): number {
  for (let end = source.size; end > start; end -= LONGEST_LINE) {
    const from = Math.max(start, end - LONGEST_LINE);
    const last = source
      .read(from, end - from)
      .findLastIndex((byte) => byte !== 0x0a && byte !== 0x0d);
    if (last >= 0) return from + last + 1;
  }
  return start;
}

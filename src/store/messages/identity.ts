/** What makes two files the same message, wherever they are and whatever `anno` has added. */
import { type Header, readHeader } from "../../message/header.ts";
import { chunksOf, type Source } from "../../message/source.ts";
import { library } from "../../system/libraries.ts";

const ENVELOPE = ["From", "To", "Cc", "Date", "Subject"];
export const KEY_FIELDS = ["Message-ID", ...ENVELOPE];
/** How many of the CRs and LFs that close a body are left out of its digest. */
const LONGEST_ENDING = 16;
const LABEL_LENGTH = 10;

/** A digest of the key fields, then one of the body. A Message-ID alone is often missing, or shared. */
export function identityOf(source: Source, header = readHeader(source)): string {
  // The copy is one flat string, which counts where there are 100,000 of them.
  return Buffer.from(headerDigest(header) + digestOfBody(source, header)).toString();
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

/** CRLF counts as LF, and the line ends that close the body do not count: mailboxes alter both. */
export function digestOfBody(source: Source, { bodyStart } = readHeader(source)): string {
  const hash = library.crypto().createHash("sha256");
  const tailStart = Math.max(bodyStart, source.size - LONGEST_ENDING);
  const tail = source.read(tailStart, LONGEST_ENDING).toString("latin1");
  let held = "";
  for (const chunk of chunksOf(source, bodyStart, tailStart + tail.search(/[\r\n]*$/))) {
    if (held === "" && !chunk.includes("\r")) hash.update(chunk);
    else {
      // A line of a stored message may end in CR, and has two on the wire.
      const text = held + chunk.toString("latin1");
      held = /\r*$/.exec(text.slice(-2))?.[0] ?? "";
      hash.update(text.slice(0, text.length - held.length).replace(/\r\r?\n/g, "\n"), "latin1");
    }
  }
  return hash.update(held).digest().toString("base64url", 0, 12);
}

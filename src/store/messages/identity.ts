/** What makes two files the same message, wherever they are and whatever `anno` has added. */
import { type Header, readHeader } from "../../message/header.ts";
import { chunksOf, type Source } from "../../message/source.ts";
import { library } from "../../system/libraries.ts";

const ENVELOPE = ["From", "To", "Cc", "Date", "Subject"];
/** How many of the CRs and LFs that close a body are left out of its digest. */
const LONGEST_ENDING = 16;

/** A digest of the key fields and the body. A Message-ID alone is often missing, or shared. */
export function identityOf(source: Source): string {
  const header = readHeader(source);
  const fields = ["Message-ID", ...ENVELOPE].map((name) => {
    const field = header.find(name);
    return field ? header.raw(field).toString("latin1").replace(/\s+/g, "") : "";
  });
  return digestOfBody(source, header, fields.join("\n"));
}

/** With an equal body, this makes a duplicate: a list's copy may have another Subject. */
export function nameOf(header: Header): string {
  return JSON.stringify(header.get("Message-ID") || ENVELOPE.map((name) => header.get(name)));
}

/** CRLF counts as LF, and the line ends that close the body do not count: mailboxes alter both. */
export function digestOfBody(source: Source, header = readHeader(source), prefix = ""): string {
  const hash = library.crypto().createHash("sha256").update(`${prefix}\n`, "latin1");
  let held = "";
  for (const chunk of chunksOf(source, header.bodyStart)) {
    const text = held + chunk.toString("latin1");
    held = /[\r\n]*$/.exec(text.slice(-LONGEST_ENDING))?.[0] ?? "";
    hash.update(text.slice(0, text.length - held.length).replaceAll("\r\n", "\n"), "latin1");
  }
  return hash.digest().toString("base64url", 0, 15);
}

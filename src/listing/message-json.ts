/** A message as `scan -json` and `pick -json` give it. The manual promises this shape. */
import { jsonLine } from "../format/json.ts";
import { receivedAddresses } from "../message/address-repair.ts";
import { bareAddress } from "../message/address.ts";
import { parseDate } from "../message/date-parser.ts";
import { decodeWords } from "../message/encoded-words.ts";
import { unquote } from "../message/tokens.ts";
import type { Mh } from "../profile/mh.ts";
import { asListed, type FolderView, type OpenMessage } from "./scan-line.ts";

const ENCODED_WORD = /=\?[\w*-]+\?q\?[^?\s]*\?=/gi;

/**
 * A function that gives the line, with its end, for a message of `folder`. A mailbox that is no
 * folder is given by its path.
 */
export function createJsonMaker(
  mh: Mh,
  folder: FolderView | string,
): (message: OpenMessage, facts: { number: number }) => string {
  const isFolder = typeof folder !== "string";
  const sequences = isFolder
    ? folder.sequences.names.map((name) => ({ name, members: folder.sequences.get(name) }))
    : [];
  const now = mh.now();

  return (stored, { number }) => {
    const { header } = asListed(mh, stored, number);
    const date = parseDate(header.get("date") ?? "", now);
    const line = jsonLine({
      folder: isFolder ? folder.name : null,
      number,
      path: isFolder ? folder.pathOf(number) : folder,
      date: date ? isoTime(date.clock) : null,
      from: people(header.getAll("from")),
      to: people(header.getAll("to")),
      cc: people(header.getAll("cc")),
      subject: decodeWords(header.get("subject") ?? ""),
      messageId: header.get("message-id") ?? null,
      size: stored.source.size,
      sequences: sequences.filter(({ members }) => members.has(number)).map(({ name }) => name),
    });
    return `${line}\n`;
  };
}

function isoTime(clock: number): string {
  return new Date(clock * 1000).toISOString().replace(".000Z", "Z");
}

interface Person {
  name: string;
  address: string;
}

function people(fields: readonly string[]): Person[] {
  const found = [];
  for (const field of fields) {
    // Senders leave commas and brackets within encoded words, where they would count as syntax.
    const guarded = field.includes("=?") ? field.replace(ENCODED_WORD, escapingSpecials) : field;
    for (const item of receivedAddresses(guarded)) {
      if (item.error !== undefined) found.push({ name: decodeWords(item.text), address: "" });
      else if (item.mailbox !== "") {
        const name = unquote(item.person) || item.note.slice(1, -1).trim();
        found.push({ name: decodeWords(name), address: bareAddress(item) });
      }
    }
  }
  return found;
}

function escapingSpecials(word: string): string {
  return word.replace(/[(),:;<>@[\]"]/g, (special) => `=${special.charCodeAt(0).toString(16)}`);
}

/** The few fields that a reader wants, on few enough lines that the text is in sight. */
import { harmless } from "../../format/display.ts";
import { type Address, bareAddress, parseAddresses, personalName } from "../../message/address.ts";
import { decodeWords } from "../../message/encoded-words.ts";
import type { Header } from "../../message/header.ts";
import { unquote } from "../../message/tokens.ts";
import { displayWidth, wrapWords } from "../../system/columns.ts";
import type { Paint } from "./paint.ts";

/** Only a draft or one's own copy has a Bcc, and there it must not be overlooked. */
const ADDRESS_FIELDS = ["From", "To", "Cc", "Bcc"];
const USUAL_WIDTH = 79;
const LINES_OF_ADDRESSES = 2;
const INDENT = "    ";

/** Text from a message as one harmless line. */
export function oneLine(text: string): string {
  return harmless(text.replace(/[\t\n\r\f ]+/g, " ")).trim();
}

export function fieldLines(header: Header, paint: Paint, width: number | undefined): string[] {
  const room = (name: string): number => (width ?? USUAL_WIDTH) - `${name}: `.length;
  const labelled = (name: string, lines: string[]): string[] =>
    lines.map((line, index) => (index ? INDENT : `${paint("cyan", `${name}:`)} `) + line);
  const date = oneLine(header.get("Date") ?? "");
  const subject = oneLine(decodeWords(header.get("Subject") ?? ""));
  const subjectLines = width ? [...wrapWords(subject, room("Subject"))] : [subject];
  return [
    ...ADDRESS_FIELDS.flatMap((name) =>
      labelled(name, cutToFit(header.getAll(name).flatMap(parseAddresses), room(name))),
    ),
    ...labelled("Date", date ? [date] : []),
    ...labelled("Subject", subject ? subjectLines.map((line) => paint("bold", line)) : []),
  ];
}

function cutToFit(addresses: Address[], room: number): string[] {
  const lines: string[] = [];
  for (const [index, address] of addresses.entries()) {
    const left = addresses.length - index;
    const item = readable(address) + (left > 1 ? "," : "");
    const isLastLine = lines.length === LINES_OF_ADDRESSES;
    const count = isLastLine && left > 1 ? ` and ${left - 1} more` : "";
    const longer = `${lines.at(-1) ?? ""} ${item}`;
    if (index > 0 && displayWidth(longer + count) <= room) lines[lines.length - 1] = longer;
    else if (!isLastLine || left === 1) lines.push(item);
    else return lines.with(-1, `${lines.at(-1) ?? ""} and ${left} more`);
  }
  return lines;
}

function readable(address: Address): string {
  if (address.error !== undefined) return oneLine(decodeWords(address.text));
  if (address.mailbox === "") return oneLine(decodeWords(address.group ?? ""));
  const bare = oneLine(bareAddress(address));
  const name = oneLine(decodeWords(unquote(personalName(address))));
  if (name === "" || name === bare) return bare;
  // In quotes, a name cannot pass for an address or for a second person.
  return `${/[<>@,"]/.test(name) ? JSON.stringify(name) : name} <${bare}>`;
}

/** Files that uuencode has put into plain text. */
import { occurrences, peek } from "../byte-search.ts";
import { guessText } from "../charsets.ts";
import { contentOf, isAttachment, MOST_PARTS, type Part, type Unwrapped } from "../mime/part.ts";
import { decodeBase64, decodeUuLine } from "../mime/transfer-encodings.ts";
import { filePart } from "./files.ts";

/** A text beyond this is not held in memory to be searched. */
const LARGEST = 256 * 1024 * 1024;
const BEGIN = /^begin(-base64)? +[0-7]{3,4} +(\S.*)\r?\n/gm;
/** A line holds 45 bytes at most, and some senders add a check digit. */
const LINE = { classic: /([ -M`][ -`]{0,62})?\r?\n/y, base64: /([A-Za-z\d+/]+={0,2})\r?\n/y };
const END = { classic: /end *\r?(?:\n|$)/y, base64: /====\r?(?:\n|$)/y };

/** A file that is cut short or damaged stays as the text that it is. */
export function unwrapUuencoded(part: Part): Unwrapped | undefined {
  if (part.type !== "text/plain" || isAttachment(part) || !mayHoldFile(part)) return undefined;
  const text = Buffer.concat([...contentOf(part)]).toString("latin1");
  const parts: Part[] = [];
  let [rest, position] = ["", 0];
  for (const { 0: line, 1: isBase64, 2: name = "", index } of text.matchAll(BEGIN)) {
    const file =
      parts.length < MOST_PARTS &&
      fileAt(text, index + line.length, isBase64 ? "base64" : "classic");
    if (!file) continue;
    parts.push(filePart({ name: guessText(name).trim(), content: file.content }));
    rest += text.slice(position, index);
    position = file.end;
  }
  if (parts.length === 0) return undefined;
  return { parts, rest: withBody(part, Buffer.from(rest + text.slice(position), "latin1")) };
}

/** Nearly all text is ruled out here, with nothing decoded. */
function mayHoldFile(part: Part): boolean {
  const { source, header, end, encoding } = part;
  if (end - header.bodyStart > LARGEST) return false;
  // These are `begin` in base64, at each of the three places in a group at which it can start.
  const signs = encoding === "base64" ? ["YmVnaW", "JlZ2lu", "iZWdpb"] : ["begin"];
  const isBegin = (at: number): boolean =>
    encoding === "base64" || /^begin(?:-base64)? +[0-7]/.test(peek(source, at, at + 20));
  return signs.some((sign) => [...occurrences(source, sign, header.bodyStart, end)].some(isBegin));
}

function fileAt(
  text: string,
  start: number,
  kind: keyof typeof LINE,
): { content: Buffer; end: number } | undefined {
  const [line, end] = [LINE[kind], END[kind]];
  const decode = kind === "base64" ? decodeBase64 : decodeUuLine;
  const pieces: Buffer[] = [];
  for (let at = start; ; at = line.lastIndex) {
    line.lastIndex = end.lastIndex = at;
    if (end.test(text)) return { content: Buffer.concat(pieces), end: end.lastIndex };
    const found = line.exec(text);
    if (!found) return undefined;
    pieces.push(decode(found[1] ?? ""));
  }
}

/** The body goes where the old one was, so that the header's offsets hold. */
function withBody(part: Part, body: Buffer): Part {
  const { bodyStart } = part.header;
  const source = {
    size: bodyStart + body.length,
    read: (start: number, length: number) =>
      body.subarray(start - bodyStart, start - bodyStart + length),
  };
  return { ...part, source, end: source.size, encoding: "8bit" };
}

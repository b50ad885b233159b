/** winmail.dat, in which Outlook packs a message's files and its text ([MS-OXTNEF]). */
import { decodeText } from "../charsets.ts";
import { contentOf, MOST_PARTS, type Part, suggestedName, type Unwrapped } from "../mime/part.ts";
import { filePart, textPart } from "./files.ts";
import { ByteReader, type Property, readProperties } from "./mapi.ts";
import { expandRtf, textOfRtf } from "./rtf.ts";

const SIGNATURE = 0x223e9f78;
/** It is held in memory, so a larger one stays packed. */
const LARGEST = 256 * 1024 * 1024;
/** Of messages within messages. */
const DEEPEST = 10;
/** An attached object starts with the id of its interface. */
const INTERFACE_ID_SIZE = 16;

const ATTRIBUTE = {
  ...{ body: 0x800c, data: 0x800f, title: 0x8010, attachmentStart: 0x9002 },
  ...{ messageProperties: 0x9003, attachmentProperties: 0x9005, codePage: 0x9007 },
};
const PROPERTY = {
  ...{ body: 0x1000, rtf: 0x1009, html: 0x1013, htmlCodePage: 0x3fde },
  ...{ displayName: 0x3001, data: 0x3701, longName: 0x3707, type: 0x370e },
};

/** The message or an attachment. The ids of attributes and of properties do not overlap. */
type Item = Map<number, Property>;

interface Contents {
  body: Part | undefined;
  files: Part[];
  isDamaged: boolean;
}

/** `isNew` says whether the message lacks a text. Of a damaged one, what is whole is given. */
export function unwrapTnef(part: Part, isNew: (text: Part) => boolean): Unwrapped | undefined {
  const isLabelled =
    /^application\/(?:vnd\.|x-)?ms-tnef$/.test(part.type) ||
    (part.type.startsWith("application/") &&
      /^win(?:mail)?\.dat$/i.test(suggestedName(part) ?? ""));
  if (!isLabelled || part.end - part.header.bodyStart > LARGEST) return undefined;
  const bytes = Buffer.concat([...contentOf(part)]);
  if (!isTnef(bytes)) return undefined;
  const { body, files, isDamaged } = contentsOf(bytes, 0);
  // The text is last, so that the files have the same numbers with it and without.
  const parts = (body && isNew(body) ? [...files, body] : files).slice(0, MOST_PARTS);
  return { parts, rest: isDamaged || parts.length === 0 ? { ...part } : undefined };
}

function isTnef(bytes: Buffer): boolean {
  return bytes.length >= 6 && bytes.readUInt32LE() === SIGNATURE;
}

function contentsOf(bytes: Buffer, depth: number): Contents {
  const { message, attachments, isDamaged } = itemsIn(bytes);
  const charset = charsetOf(message.get(ATTRIBUTE.codePage)) ?? "";
  const contents: Contents = { body: bodyOf(message, charset), files: [], isDamaged };
  for (const item of attachments) {
    const text = (id: number): string => textOf(item.get(id), charset);
    const object = item.get(PROPERTY.data);
    const data = object?.isObject ? object.bytes.subarray(INTERFACE_ID_SIZE) : object?.bytes;
    const content = data ?? item.get(ATTRIBUTE.data)?.bytes;
    if (!content || contents.files.length >= MOST_PARTS) {
      contents.isDamaged = true;
    } else if (isTnef(content) && depth < DEEPEST) {
      const inner = contentsOf(content, depth + 1);
      contents.files.push(...(inner.body ? [inner.body] : []), ...inner.files);
      contents.isDamaged ||= inner.isDamaged;
    } else {
      const name = text(PROPERTY.longName) || text(ATTRIBUTE.title) || text(PROPERTY.displayName);
      // A name can be a path on Windows.
      const own = name.slice(name.lastIndexOf("\\") + 1).slice(0, 1024);
      contents.files.push(
        filePart({ name: own, type: text(PROPERTY.type).toLowerCase(), content }),
      );
    }
  }
  return contents;
}

/** Checksums are passed over: some writers get them wrong, and transport has its own. */
function itemsIn(bytes: Buffer): { message: Item; attachments: Item[]; isDamaged: boolean } {
  const message: Item = new Map();
  const attachments: Item[] = [];
  const reader = new ByteReader(bytes.subarray(6));
  try {
    // Some writers add a line end.
    while (reader.left > 2 && attachments.length <= MOST_PARTS) {
      const [level] = reader.take(1);
      const id = reader.number() & 0xffff;
      const value = reader.take(reader.number());
      reader.take(2);
      if (id === ATTRIBUTE.attachmentStart) attachments.push(new Map());
      const item = (level === 2 && attachments.at(-1)) || message;
      const isList = id === ATTRIBUTE.messageProperties || id === ATTRIBUTE.attachmentProperties;
      if (!isList) item.set(id, { bytes: value });
      else for (const [key, property] of readProperties(value)) item.set(key, property);
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { message, attachments, isDamaged: true };
  }
  return { message, attachments, isDamaged: reader.left > 2 };
}

function bodyOf(message: Item, charset: string): Part | undefined {
  const plain =
    textOf(message.get(PROPERTY.body), charset) || textOf(message.get(ATTRIBUTE.body), charset);
  if (plain.trim()) return textPart("plain", plain);
  const htmlCharset = charsetOf(message.get(PROPERTY.htmlCodePage)) ?? charset;
  const html = textOf(message.get(PROPERTY.html), htmlCharset);
  if (html.trim()) return textPart("html", html);
  const rtf = message.get(PROPERTY.rtf);
  const text = rtf ? textOfRtf(expandRtf(rtf.bytes)) : "";
  return text.trim() ? textPart("plain", text) : undefined;
}

function charsetOf(codePage: Property | undefined): string | undefined {
  return codePage && codePage.bytes.length >= 4 ? `cp${codePage.bytes.readUInt32LE()}` : undefined;
}

function textOf(property: Property | undefined, charset: string): string {
  if (!property) return "";
  const { bytes, isUnicode } = property;
  const text = isUnicode ? bytes.toString("utf16le").toWellFormed() : decodeText(bytes, charset);
  return text.split("\0", 1)[0] ?? "";
}

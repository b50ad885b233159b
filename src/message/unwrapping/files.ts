/** Parts made for what is found within another part. */
import { parseMessage, type Part } from "../mime/part.ts";
import { typeForSuffix } from "../mime/suffixes.ts";
import { bufferSource, prefixedSource } from "../source.ts";

export interface PackedFile {
  /** The sender's, so it can hold anything. */
  name: string;
  type?: string;
  content: Buffer;
}

export function filePart({ name, type = "", content }: PackedFile): Part {
  // A file is a leaf whatever its label says, for nothing has checked what is inside it.
  const isPlain = /^(?!multipart\/|message\/|application\/octet-stream$)[\w.+-]+\/[\w.+-]+$/.test(
    type,
  );
  const suffix = name.slice(name.lastIndexOf(".") + 1).toLowerCase();
  const known = isPlain ? type : (typeForSuffix(suffix) ?? "application/octet-stream");
  const escaped = Buffer.from(name).toString("hex").replace(/../g, "%$&");
  const named = (parameter: string): string => name && `; ${parameter}*=utf-8''${escaped}`;
  return partOf(
    `${known}${named("name")}\nContent-Disposition: attachment${named("filename")}`,
    content,
  );
}

export function textPart(subtype: "plain" | "html", text: string): Part {
  return partOf(`text/${subtype}; charset=utf-8`, Buffer.from(text));
}

function partOf(fields: string, content: Buffer): Part {
  const header = Buffer.from(`Content-Type: ${fields}\n\n`);
  return parseMessage(prefixedSource(header, bufferSource(content)));
}

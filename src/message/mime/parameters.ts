/** Fields of the form `text/plain; charset=utf-8`, with RFC 2231's long and encoded values. */
import { decodeText } from "../charsets.ts";
import { type Token, tokenize, unquote } from "../tokens.ts";

export interface ParameterField {
  /** What comes before the first semicolon, without spaces or comments. */
  value: string;
  /** By their names in lower case, in their order. Values are decoded, and can hold anything. */
  parameters: Map<string, string>;
  comments: string[];
  /** The names of the parameters that came in numbered sections. */
  continued?: Set<string>;
}

interface Section {
  index: number;
  isEncoded: boolean;
  text: string;
}

export function parseParameterField(text: string): ParameterField {
  const clauses: Token[][] = [[]];
  const comments: string[] = [];
  for (const token of tokenize(text, ";=")) {
    if (token.kind === "comment") comments.push(token.text.slice(1, -1));
    else if (token.text === ";") clauses.push([]);
    else clauses.at(-1)?.push(token);
  }
  const [head = [], ...rest] = clauses;

  const sections = new Map<string, Section[]>();
  const continued = new Set<string>();
  for (const [key, equals, ...value] of rest) {
    if (!key || equals?.text !== "=") continue;
    const [, name = "", index, star] = /^(.*?)(?:\*(\d+))?(\*)?$/s.exec(key.text) ?? [];
    const known = sections.get(name.toLowerCase()) ?? [];
    known.push({
      index: Number(index ?? 0),
      isEncoded: star !== undefined,
      text: valueOf(text, value),
    });
    if (index !== undefined) continued.add(name.toLowerCase());
    sections.set(name.toLowerCase(), known);
  }
  const parameters = new Map(Array.from(sections, ([name, parts]) => [name, assemble(parts)]));
  return { value: head.map((token) => token.text).join(""), parameters, comments, continued };
}

/** Senders leave out the quotes even around spaces and equals signs. */
function valueOf(field: string, tokens: Token[]): string {
  const [first, last] = [tokens[0], tokens.at(-1)];
  if (!first || !last) return "";
  if (first.text.startsWith('"')) return unquote(first.text);
  return field.slice(first.start, last.start + last.text.length);
}

/** Where a name is given both plainly and encoded, the encoded value is the better one. */
function assemble(all: Section[]): string {
  const sorted = all.toSorted(
    (a, b) => a.index - b.index || Number(b.isEncoded) - Number(a.isEncoded),
  );
  const sections = sorted.filter(({ index }, place) => index !== sorted[place - 1]?.index);
  if (!sections.some(({ isEncoded }) => isEncoded)) {
    return sections.map(({ text }) => text).join("");
  }

  // The first section starts with `charset'language'`.
  const [prefix = "", charset] = /^([^']*)'[^']*'/.exec(sections[0]?.text ?? "") ?? [];
  const pieces = sections.map(({ isEncoded, text }, place) => {
    const bytes = Buffer.from(text.slice(place === 0 ? prefix.length : 0)).toString("latin1");
    return isEncoded ? bytes.replace(/%([\da-f]{2})/gi, byteOf) : bytes;
  });
  return decodeText(Buffer.from(pieces.join(""), "latin1"), charset);
}

function byteOf(_escape: string, hex: string): string {
  return String.fromCharCode(parseInt(hex, 16));
}

/** A message's header as a form sees it: fields dropped, joined and put through `formatfield`. */
import { receivedAddresses } from "../../message/address-repair.ts";
import { decodeWords } from "../../message/encoded-words.ts";
import type { Header } from "../../message/header.ts";
import type { Source } from "../../message/source.ts";
import { harmless } from "../display.ts";
import type { Format } from "../mh-format/compile.ts";
import type { Subject } from "../mh-format/machine.ts";
import { type Component, type Form, usualContent } from "./syntax.ts";

/** The room that a `formatfield` is told it has. */
export const FORMAT_WIDTH = 8191;

export interface Fields {
  /** The texts for each component of the form, by its name in lower case. */
  named: Map<string, string[]>;
  extras: { name: string; text: string }[];
}

export function sortFields({ items, ignores }: Form, header: Header): Fields {
  const fields: Fields = { named: new Map(), extras: [] };
  const components = items.filter((item) => typeof item !== "string");
  for (const field of header.fields) {
    const key = field.name.toLowerCase();
    if (ignores.some((pattern) => matches(pattern, key))) continue;
    const text = header.text(field);
    const component = components.find(({ name }) => name.toLowerCase() === key);
    const texts = fields.named.get(key);
    if (!component) fields.extras.push({ name: field.name, text });
    else if (texts) texts.push(text);
    else fields.named.set(key, [text]);
  }
  return fields;
}

/** A star at the end matches anything, unless a backslash is before it. */
function matches(pattern: string, name: string): boolean {
  if (pattern.endsWith("\\*")) return name === `${pattern.slice(0, -2)}*`;
  return pattern.endsWith("*") ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

/** Several fields of one name, as one. */
export function joinFields(name: string, texts: readonly string[]): string {
  if (usualContent(name) !== "addrfield") return texts.join("");
  return `${texts.map((text) => text.replace(/\n$/, "")).join(",\n")}\n`;
}

/** A `formatarg` may name any field of the message. */
export function wholeMessage(source: Source, header: Header): Subject {
  const component = (name: string): string | undefined => {
    const field = header.find(name);
    return field && header.text(field).trimEnd();
  };
  return { component, size: source.size };
}

/** Runs a `formatfield` on a field's text, or on each address in it. */
export function formatField(
  format: Format,
  { holds }: Component,
  text: string,
  { size }: Source,
): string {
  const run = (item: string, error?: string): string => {
    const components = new Map(Object.entries({ text: item, error }));
    const subject = { component: (name: string) => components.get(name), size };
    const result = format(subject, FORMAT_WIDTH + item.length);
    // The form may send escape sequences to the terminal, but the message may not.
    const decoded = decodeWords(item);
    return (harmless(decoded) === decoded ? result : harmless(result)).replace(/\n$/, "");
  };
  if (holds !== "addrfield") return `${run(text.replace(/\n$/, ""))}\n`;
  const items = receivedAddresses(text).map((address) => run(address.text, address.error));
  return `${items.filter((item) => item !== "").join(",\n")}\n`;
}

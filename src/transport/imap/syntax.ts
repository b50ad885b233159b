/** IMAP's words and lists (RFC 3501, 9), and its names for mailboxes. Text has one character a byte. */
import type { Source } from "../../message/source.ts";
import { MessageSet } from "../../store/sequences/message-set.ts";
import { fail } from "../../system/errors.ts";
import { fromBytes } from "../../system/text.ts";

const DEEPEST = 32;
/** Stands where the next literal belongs. The protocol allows no NUL. */
export const LITERAL = "\0";

/** An atom may hold a section, spaces and all, as in `BODY[HEADER.FIELDS (To)]`. */
const TOKEN = / *(?:([()\0])|"((?:[^"\\]|\\.)*)"|((?:BODY\[[^\]]*\])?[^ ()\0]*))/isy;

/** NIL is left as the atom that it is, since a mailbox may have that name. */
export type Value = string | Source | Value[];

export function parseValues(text: string, literals: readonly Source[] = []): Value[] {
  const outer: Value[][] = [];
  let list: Value[] = [];
  let used = 0;
  for (TOKEN.lastIndex = 0; TOKEN.lastIndex < text.length;) {
    const [, mark, quoted, atom] = TOKEN.exec(text) ?? [];
    if (mark === "(") {
      if (outer.push(list) > DEEPEST) fail(`lists are nested deeper than ${DEEPEST}`);
      list.push((list = []));
    } else if (mark === ")") list = outer.pop() ?? list;
    else if (mark) list.push(literals[used++] ?? "");
    else if (quoted !== undefined) list.push(quoted.replace(/\\(.)/gs, "$1"));
    else if (atom) list.push(atom);
  }
  return outer[0] ?? list;
}

export function textOf(value: Value | undefined): string {
  if (value === undefined || Array.isArray(value)) return "";
  return typeof value === "string" ? value : value.read(0, value.size).toString("latin1");
}

export function wordsOf(value: Value | undefined): string[] {
  return Array.isArray(value) ? value.map(textOf) : [];
}

/** The list of a FETCH or a STATUS, by its names in upper case. Any section is called `BODY`. */
export function attributesOf(value: Value | undefined): Map<string, Value> {
  const list = Array.isArray(value) ? value : [];
  const attributes = new Map<string, Value>();
  for (let index = 0; index + 1 < list.length; index += 2) {
    const name = textOf(list[index]).toUpperCase();
    attributes.set(name.startsWith("BODY[") ? "BODY" : name, list[index + 1] ?? "");
  }
  return attributes;
}

export function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&")}"`;
}

/** A mailbox's name, as the server spelled it, for a command. Its bytes need not be ASCII. */
export function mailboxWord(name: string): string {
  return quoted(fromBytes(Buffer.from(name, "latin1")));
}

/** As few sets as will each fit in a command. */
export function* uidSets(uids: Iterable<number>): Generator<string> {
  const text = MessageSet.of(uids).toString().replaceAll("-", ":").replaceAll(" ", ",");
  for (const [set] of text.matchAll(/\d.{0,5999}(?=,|$)/g)) yield set;
}

/** The UIDs of a COPYUID, in its order, up to `most` of them. */
export function expandUidSet(text: string, most: number): number[] {
  return text.split(",").flatMap((range) => {
    const ends = range.split(":").map(Number);
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    return Array.from({ length: Math.min(high - low + 1, most) }, (_, index) => low + index);
  });
}

/** Modified UTF-7 (RFC 3501, 5.1.3). Some servers send UTF-8 as it is. */
export function decodeName(name: string): string {
  return Buffer.from(name, "latin1")
    .toString()
    .replace(/&([A-Za-z\d+,]*)-/g, (whole, run: string) => {
      const bytes = Buffer.from(run.replaceAll(",", "/"), "base64");
      if (bytes.length % 2 === 1) return whole;
      return run === "" ? "&" : bytes.swap16().toString("utf16le").toWellFormed();
    });
}

export function encodeName(name: string): string {
  return name.replace(/&|[^ -~]+/g, (run) => {
    const base64 = run === "&" ? "" : Buffer.from(run, "utf16le").swap16().toString("base64");
    return `&${base64.replaceAll("/", ",").replaceAll("=", "")}-`;
  });
}

export function formatDateTime(time: Date): string {
  return time.toUTCString().replace(/^\w+, (\d+) (\w+) (\d+ \S+) GMT$/, '"$1-$2-$3 +0000"');
}

/** In milliseconds, or undefined for what is no date. */
export function parseDateTime(value: Value | undefined): number | undefined {
  return Date.parse(textOf(value).replace(/-(\w+)-/, " $1 ")) || undefined;
}

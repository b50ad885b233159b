/** What other mail programs record of a message, each in its own way. */
import { peek } from "../../message/byte-search.ts";
import { decodeWords } from "../../message/encoded-words.ts";
import type { Header } from "../../message/header.ts";
import type { Source } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { unseenSequences } from "../../store/sequences/selection.ts";
import type { Sequences } from "../../store/sequences/sequences.ts";

export interface Flags {
  seen: boolean;
  flagged?: boolean;
  replied?: boolean;
  deleted?: boolean;
}

/** Gmail's labels that are states or guesses, not places. */
const NO_FOLDER = /^(?:Unread|Opened|Starred|Important|Archived|Category[ _].*|IMAP_.*)$/i;
/** Flagged, replied, seen. */
const LETTERS = "FRS";
const LONGEST_PROPERTY_LIST = 64 * 1024;

/** Each sequence that stands for a flag, with the value of the flag that its members have. */
export function flagSequences(mh: Mh): { name: string; flag: keyof Flags; value: boolean }[] {
  const unseen = unseenSequences(mh);
  const names = unseen.length > 0 ? unseen : ["unseen"];
  return [
    { name: "flagged", flag: "flagged", value: true },
    { name: mh.profile.get("Replied-Sequence") || "replied", flag: "replied", value: true },
    ...names.map((name) => ({ name, flag: "seen" as const, value: false })),
  ];
}

/** Gives the letters that end a message's name in a Maildir. */
export function maildirLetters(mh: Mh, sequences: Sequences): (number: number) => string {
  const marks = flagSequences(mh).slice(0, LETTERS.length);
  return (number) =>
    marks
      .map(({ name, value }, index) =>
        sequences.get(name).has(number) === value ? LETTERS[index] : "",
      )
      .join("");
}

/** On systems that forbid a colon in a name, mbsync and others put `;` or `!`. */
export function flagsOfName(name: string): Flags | undefined {
  const letters = /[:;!]2,([A-Za-z]*)$/.exec(name)?.[1];
  if (letters === undefined) return undefined;
  const has = (letter: string): boolean => letters.includes(letter);
  return { seen: has("S"), flagged: has("F"), replied: has("R"), deleted: has("T") };
}

/** Thunderbird's bits, or the letters of mutt, Dovecot and their forebears. */
export function flagsOfHeader(header: Header): Flags | undefined {
  const mozilla = header.get("X-Mozilla-Status");
  if (mozilla !== undefined) {
    const bits = parseInt(mozilla, 16);
    const isDeletedOnServer = (parseInt(header.get("X-Mozilla-Status2") ?? "", 16) & 0x200000) > 0;
    const has = (bit: number): boolean => (bits & bit) > 0;
    return { seen: has(1), replied: has(2), flagged: has(4), deleted: has(8) || isDeletedOnServer };
  }
  const letters = ["Status", "X-Status"].flatMap((name) => header.get(name) ?? []);
  if (letters.length === 0 || !/^[ROAFDT]*$/.test(letters.join(""))) return undefined;
  const has = (letter: string): boolean => letters.join("").includes(letter);
  return { seen: has("R"), flagged: has("F"), replied: has("A"), deleted: has("D") };
}

/** From the property list that ends an .emlx file. */
export function flagsOfEmlx(file: Source): Flags | undefined {
  const end = peek(file, file.size - LONGEST_PROPERTY_LIST, file.size);
  const list = end.slice(end.lastIndexOf("<plist"));
  const digits = /<key>flags<\/key>\s*<integer>(\d+)</.exec(list)?.[1];
  if (digits === undefined) return undefined;
  const has = (bit: bigint): boolean => (BigInt(digits) & bit) > 0n;
  return { seen: has(1n), deleted: has(2n), replied: has(4n), flagged: has(16n) };
}

/** What Google Takeout says of a message. Each folder is a list of names, from the top down. */
export function gmailLabels(header: Header): { folders: string[][]; flags: Flags } | undefined {
  const list = header.get("X-Gmail-Labels");
  if (list === undefined) return undefined;
  const labels = Array.from(
    decodeWords(list).matchAll(/\s*(?:"((?:[^"]|"")*)"|([^,]+))/g),
    ([, quoted, bare = ""]) => (quoted?.replaceAll('""', '"') ?? bare).trim(),
  ).filter((label) => label !== "");
  const has = (name: string): boolean => labels.some((label) => label.toLowerCase() === name);
  const folders = labels.filter((label) => !NO_FOLDER.test(label)).map((label) => label.split("/"));
  return {
    folders: folders.length > 0 ? folders : [["archive"]],
    flags: {
      seen: !has("unread"),
      flagged: has("starred"),
      replied: flagsOfHeader(header)?.replied,
    },
  };
}

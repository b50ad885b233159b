/** The format of alias files. See docs/aliases.md. */
import { dirname } from "node:path";
import { withoutCodePage } from "../building/legacy-text.ts";
import { tokenize } from "../message/tokens.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import { findMhFile, type Mh } from "../profile/mh.ts";
import { fail, FORBIDDEN, MISSING, tolerating } from "../system/errors.ts";
import { below, readTextFile, realPath } from "../system/files.ts";

export interface Alias {
  name: string;
  /** Addresses and the names of later aliases, as they are written. */
  members: string[];
  /** Whether its name is shown before each address that has none of its own. */
  isVisible: boolean;
}

const COMMENT_OR_BLANK = /^([;:#]|$)/;
const DEFINITION = /^([^\s:;]+)\s*([:;])\s*(\S.*)$/;

/** `includers` are the files being read that led to this one, the nearest first. */
export function readAliasFile(mh: Mh, name: string, includers: readonly string[] = []): Alias[] {
  const { aliasError } = sendingHabits(mh.dialect).wording;
  const refuse = (reason: string): never => fail(aliasError(name, reason));
  const { path, text } = load(mh, name, includers[0]) ?? refuse(`unable to read '${name}'`);
  if (includers.includes(path)) refuse("the file includes itself");

  return logicalLines(text).flatMap(({ line, number }) => {
    if (COMMENT_OR_BLANK.test(line)) return [];
    if (/^<./.test(line)) return readAliasFile(mh, line.slice(1).trim(), [path, ...includers]);

    const [, alias = "", mark, group = ""] =
      DEFINITION.exec(line) ?? refuse(`error in line ${number}, '${line}'`);
    // The names of included files stay as their bytes.
    const meant = (word: string): string => withoutCodePage(mh, word, `the alias file ${name}`);
    const members = [...new Set(readGroup(mh, group, path, refuse).map(meant))];
    return { name: meant(alias), members, isVisible: mark === ";" };
  });
}

function load(mh: Mh, name: string, includer?: string): { path: string; text: string } | undefined {
  const path = findMhFile(mh, name) ?? below(includer ? dirname(includer) : mh.cwd, name);
  return tolerating([...MISSING, ...FORBIDDEN, "EISDIR"], () => ({
    path: realPath(path),
    text: readTextFile(path),
  }));
}

/** Joins each line that ends in a backslash to the next. */
function logicalLines(text: string): { line: string; number: number }[] {
  const lines: { line: string; number: number }[] = [];
  let open: (typeof lines)[number] | undefined;
  for (const [index, physical] of text.split("\n").entries()) {
    if (!open) lines.push((open = { line: "", number: index + 1 }));
    const piece = physical.trimEnd();
    const continues = piece.endsWith("\\");
    open.line += continues ? piece.slice(0, -1) : piece;
    if (!continues) open = undefined;
  }
  return lines.map(({ line, number }) => ({ line: line.trim(), number }));
}

function readGroup(mh: Mh, group: string, from: string, refuse: (why: string) => never): string[] {
  const [mark, name] = [group.charAt(0), group.slice(1).trim()];
  // `<ada@example.org>` is an address.
  if (mark === "<" && !name.includes(">")) {
    const { text } = load(mh, name, from) ?? refuse(`unable to read '${name}'`);
    return text.split("\n").flatMap(splitAtCommas);
  }
  if (/^[=+][^@,]*$/.test(group) && sendingHabits(mh.dialect).aliasesUnixGroups) {
    return unixGroup(name, mark === "+") ?? refuse(`no such group as '${name}'`);
  }
  return splitAtCommas(group);
}

/** Commas within quotes and comments separate nothing. */
function splitAtCommas(list: string): string[] {
  const commas = tokenize(list, ",").filter(({ text }) => text === ",");
  return [-1, ...commas.map(({ start }) => start)]
    .map((comma, index) => list.slice(comma + 1, commas[index]?.start).trim())
    .filter(Boolean);
}

/** The logins that a group lists or, with `isPrimary`, that have it as their own. */
function unixGroup(name: string, isPrimary: boolean): string[] | undefined {
  const table = (path: string): string[][] =>
    readTextFile(path)
      .split("\n")
      .map((line) => line.split(":"));
  const group = table("/etc/group").find(([known, , id]) => known === name || id === name);
  if (!group) return undefined;
  const [, , id, members = ""] = group;
  if (!isPrimary) return splitAtCommas(members);
  return table("/etc/passwd").flatMap(([login = "", , , own]) => (own === id ? login : []));
}

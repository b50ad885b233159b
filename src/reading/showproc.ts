/** nmh's `show` displays nothing itself: it picks a program by what the messages are, and runs it. */
import { basename } from "node:path";
import { holdsWrapping } from "../crypto/wrapping.ts";
import { localeCharset } from "../format/display.ts";
import { type Header, readHeader } from "../message/header.ts";
import { parseMessage } from "../message/mime/part.ts";
import { chunksOf, type Source, withSource } from "../message/source.ts";
import { tokenize } from "../message/tokens.ts";
import type { Mh } from "../profile/mh.ts";
import { BUILT_IN_PROCS, runUserProgram } from "../profile/procs.ts";
import { MhError } from "../system/errors.ts";
import { below } from "../system/files.ts";
import { commandLine } from "../system/programs.ts";

/** The switches that are about MIME. They mean nothing to mhl, so it is spared them. */
const MIME_SWITCHES = [
  "part",
  "type",
  "prefer",
  "markform",
  "rcache",
  "wcache",
  "decrypt",
  "nodecrypt",
];
const VIEWER_SWITCHES = [
  "prefer",
  "width",
  "length",
  "moreproc",
  "nomoreproc",
  "decrypt",
  "nodecrypt",
];

/** What ends a word in a MIME field (RFC 2045, 5.1). */
const SPECIALS = '()<>@,;:\\"/[]?=';
const UNENCODED = /^(?:7bit|8bit|binary)$/i;

/** A switch to hand on. One that `show` does not know has a value but no name. */
interface Given {
  name?: string;
  value?: string;
}

export interface Showing {
  /** Message numbers, or the one path of a file. */
  names: string[];
  folder?: { name: string; path: string };
  handedOn: readonly Given[];
  /** `false` is `-noshowproc`. */
  showproc?: string | false;
  showmimeproc?: string;
  checkmime?: boolean;
  header?: boolean;
  concat?: boolean;
  tidy?: boolean;
  decrypt?: boolean;
  quotes?: boolean;
}

export async function runShowproc(mh: Mh, showing: Showing): Promise<number> {
  const { names, folder } = showing;
  const paths = names.map((name) => below(folder?.path ?? mh.cwd, name));
  const program = chooseProgram(mh, showing, paths);
  const [first = "", ...ownArguments] = program === undefined ? [] : commandLine(program);
  const kind = basename(first);

  // cat would take `-noheader` for its own options.
  const isCat = kind === "cat" && ownArguments.length === 0;
  const toggles = isCat ? { header: undefined, concat: undefined } : {};
  const args = argumentsFor(kind, { ...showing, ...toggles });

  // As in nmh, any switch that is handed on takes the header away.
  const isAlone = args.length === 1 && kind !== "mhshow";
  if (folder && isAlone && showing.header !== false) {
    mh.stdout.line(`(Message ${folder.name}:${names.join()})`);
  }
  if (program === undefined) return copyOut(mh, paths);

  const to = folder && { cwd: folder.path, env: { mhfolder: folder.name } };
  if (kind === "mhl") {
    const readable = showing.checkmime === false ? [] : ["-readable"];
    return mh.run("mhl", [...ownArguments, ...readable, ...args], to);
  }
  const isDefault = program === BUILT_IN_PROCS.showmimeproc;
  if (!isDefault) return runUserProgram(mh, program, args, to);
  const layout = showing.tidy ? ["-tidy", ...toggled("quotes", showing.quotes)] : [];
  return mh.run(program, [...layout, ...args], to);
}

function argumentsFor(
  kind: string,
  { names, folder, handedOn, header, concat }: Showing,
): string[] {
  if (kind === "mhl") {
    const forMhl = handedOn.filter(({ name = "" }) => !MIME_SWITCHES.includes(name));
    return [...spelled(forMhl), ...names];
  }
  const choices = [...toggled("header", header), ...toggled("concat", concat)];
  const fileSwitch = kind === "mhshow" || kind === "mhn" ? ["-file"] : [];
  return [
    ...spelled(handedOn),
    ...(folder ? [...names, ...choices] : [...choices, ...fileSwitch, ...names]),
    ...(kind === "mhn" ? ["-show"] : []),
  ];
}

/** Gives undefined if the messages are to be copied out as they are. */
function chooseProgram(mh: Mh, showing: Showing, paths: readonly string[]): string | undefined {
  if (showing.showproc === false) return undefined;
  const checks = showing.checkmime !== false && mh.env.NOMHNPROC === undefined;
  const showproc = showing.showproc ?? mh.profile.get("showproc");
  const picksParts = showing.handedOn.some(({ name }) => name === "part" || name === "type");
  const isMime =
    checks && ((picksParts && !showproc) || paths.some((path) => needsMime(mh, path, showing)));
  // The viewer has the tidy layout, but only mhl knows what to do with its own switches.
  const suitsViewer = showing.handedOn.every(({ name = "" }) => VIEWER_SWITCHES.includes(name));
  const isTidy = checks && showing.tidy && suitsViewer;
  if (!isMime) return showproc ?? BUILT_IN_PROCS[isTidy ? "showmimeproc" : "showproc"];
  return showing.showmimeproc ?? mh.profile.get("showmimeproc") ?? BUILT_IN_PROCS.showmimeproc;
}

function needsMime(mh: Mh, path: string, { decrypt }: Showing): boolean {
  try {
    return withSource(path, (source) => needsViewer(mh, source, decrypt));
  } catch (error) {
    // The program that we run will say what is wrong with it, and show the others.
    if (error instanceof MhError) return false;
    throw error;
  }
}

/** Whether a message is MIME, or has OpenPGP's armour in its text. */
export function needsViewer(mh: Mh, source: Source, decrypt = true): boolean {
  const header = readHeader(source);
  if (!isPlainText(header, localeCharset(mh))) return true;
  return decrypt && holdsWrapping(parseMessage(source, header));
}

/** nmh's own rough test, kept because it decides which program, and so which layout, is seen. */
function isPlainText(header: Header, locale: string): boolean {
  const isUnencoded = (field: string): boolean => UNENCODED.test(firstWord(field));
  return (
    header.getAll("Content-Transfer-Encoding").every(isUnencoded) &&
    header.getAll("Content-Type").every((field) => isPlainType(field, locale))
  );
}

/** A field that breaks off before its subtype, or before its charset's `=`, counts as plain. */
function isPlainType(field: string, locale: string): boolean {
  const [type, slash, subtype] = tokenize(field, SPECIALS).filter(({ kind }) => kind !== "comment");
  if (type?.kind !== "atom") return true;
  if (type.text.toLowerCase() !== "text") return false;
  if (slash?.text !== "/" || subtype?.kind !== "atom") return true;
  if (subtype.text.toLowerCase() !== "plain") return false;

  // Any one character passes for the semicolon, and only a charset may come first after it.
  const rest = field.slice(subtype.start + "plain;".length).trimStart();
  if (!/^charset/i.test(rest)) return rest === "";
  const value = /^charset\s*=\s*(.*)/is.exec(rest)?.[1];
  if (value === undefined) return true;
  const charset = /^"([^"]*)"/.exec(value)?.[1] ?? firstWord(value);
  return ["us-ascii", locale.toLowerCase()].includes(charset.toLowerCase());
}

function firstWord(text: string): string {
  return tokenize(text, SPECIALS)[0]?.text ?? "";
}

function copyOut(mh: Mh, paths: readonly string[]): number {
  for (const path of paths) {
    withSource(path, (source) => {
      for (const chunk of chunksOf(source)) mh.stdout.write(chunk);
    });
  }
  return 0;
}

function spelled(given: readonly Given[]): string[] {
  return given
    .flatMap(({ name, value }) => [name && `-${name}`, value])
    .filter((word) => word !== undefined);
}

function toggled(name: string, state: boolean | undefined): string[] {
  return state === undefined ? [] : [state ? `-${name}` : `-no${name}`];
}

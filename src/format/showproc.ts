/** nmh's `show` displays nothing itself: it picks a program by what the messages are, and runs it. */
import { basename } from "node:path";
import { type Header, readHeader } from "../message/header.ts";
import { parseParameterField } from "../message/mime/parameters.ts";
import { chunksOf, withSource } from "../message/source.ts";
import type { Mh } from "../profile/mh.ts";
import { BUILT_IN_PROCS, runUserProgram } from "../profile/procs.ts";
import { MhError } from "../system/errors.ts";
import { below } from "../system/files.ts";
import { commandLine } from "../system/programs.ts";
import { localeCharset } from "./display.ts";

/** The switches that are about MIME. They mean nothing to mhl, so it is spared them. */
const MIME_SWITCHES = ["part", "type", "prefer", "markform", "rcache", "wcache"];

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
}

export async function runShowproc(mh: Mh, showing: Showing): Promise<number> {
  const { names, folder } = showing;
  const paths = names.map((name) => below(folder?.path ?? mh.cwd, name));
  const program = chooseProgram(mh, showing, paths);
  const [first = "", ...ownArguments] = program === undefined ? [] : commandLine(program);
  const kind = basename(first);

  // cat would take `-noheader` for its own options.
  const isCat = kind === "cat" && ownArguments.length === 0;
  const args = argumentsFor(
    kind,
    isCat ? { ...showing, header: undefined, concat: undefined } : showing,
  );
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
  return isDefault ? mh.run(program, args, to) : runUserProgram(mh, program, args, to);
}

function argumentsFor(
  kind: string,
  { names, folder, handedOn, header, concat }: Showing,
): string[] {
  if (kind === "mhl") {
    return [
      ...spelled(handedOn.filter(({ name = "" }) => !MIME_SWITCHES.includes(name))),
      ...names,
    ];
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
  const isMime = checks && ((picksParts && !showproc) || paths.some((path) => needsMime(mh, path)));
  if (!isMime) return showproc ?? BUILT_IN_PROCS.showproc;
  return showing.showmimeproc ?? mh.profile.get("showmimeproc") ?? BUILT_IN_PROCS.showmimeproc;
}

function needsMime(mh: Mh, path: string): boolean {
  try {
    return withSource(path, (source) => !isPlainText(readHeader(source), localeCharset(mh)));
  } catch (error) {
    // The program that we run will say what is wrong with it, and show the others.
    if (error instanceof MhError) return false;
    throw error;
  }
}

/** As in nmh, a type with parameters is plain only if the first is a charset that we can show. */
function isPlainText(header: Header, locale: string): boolean {
  const encoding = parseParameterField(header.get("Content-Transfer-Encoding") ?? "7bit").value;
  const { value, parameters } = parseParameterField(header.get("Content-Type") ?? "text");
  const [[name, charset] = ["charset", locale]] = parameters;
  return (
    /^(7bit|8bit|binary)$/i.test(encoding) &&
    /^text(\/plain)?$/i.test(value) &&
    name === "charset" &&
    ["us-ascii", locale.toLowerCase()].includes(charset.toLowerCase())
  );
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
  return given.flatMap(({ name, value }) => [name ? `-${name}` : [], value ?? []].flat());
}

function toggled(name: string, state: boolean | undefined): string[] {
  return state === undefined ? [] : [state ? `-${name}` : `-no${name}`];
}

/**
 * Directives can run commands, so a line of other people's text must never become one. With
 * `automimeproc`, where mhbuild is sure to read them, such a line gets a second `#`. Otherwise the
 * user may or may not ask for `mime`: the line stays as it is, and a field holds its fingerprint.
 */
import { closeSync } from "node:fs";
import { joined, prefixLines } from "../message/chunks.ts";
import { headerEnd } from "../message/header-text.ts";
import type { Header } from "../message/header.ts";
import type { Mh } from "../profile/mh.ts";
import { attempt } from "../system/errors.ts";
import { readChunks, writeAll } from "../system/files.ts";
import { library } from "../system/libraries.ts";
import { openAnonymousFile, temporaryRoot } from "../system/temporary.ts";
import { words } from "../system/text.ts";

export const COPIED_FIELD = "Nmh-Copied-Lines";

const LONGEST_GIST = 200;
const FINGERPRINT_LENGTH = 8;

export function obeysDirectives({ profile }: Mh): boolean {
  return profile.get("automimeproc") === "1";
}

export function withoutDirectives(mh: Mh, chunks: Iterable<Buffer>): Iterable<Buffer> {
  return obeysDirectives(mh) ? prefixLines(chunks, "#", "#", "\r\n") : chunks;
}

/** The bytes of a draft that goes on, after `start`, with text that is not the user's. */
export function withCopiedText(mh: Mh, start: Buffer, copied: Iterable<Buffer>): Iterable<Buffer> {
  if (obeysDirectives(mh)) return joined([start], withoutDirectives(mh, copied));
  return fingerprinted(mh, start, copied);
}

function* fingerprinted(mh: Mh, start: Buffer, copied: Iterable<Buffer>): Generator<Buffer> {
  const spool = openAnonymousFile(mh);
  try {
    const gists = new Set<string>();
    let open = "";
    for (const chunk of copied) {
      attempt(`unable to write in ${temporaryRoot(mh)}`, () => writeAll(spool, chunk));
      const lines = (open + chunk.toString("latin1")).split("\n");
      const last = lines.pop() ?? "";
      open = last.startsWith("#") ? gistOf(last) : last.slice(0, 1);
      for (const line of lines) if (line.startsWith("#")) gists.add(gistOf(line));
    }
    if (open.startsWith("#")) gists.add(open);
    yield Buffer.from(withFingerprints(start.toString("latin1"), [...gists]), "latin1");
    yield* readChunks(spool);
  } finally {
    closeSync(spool);
  }
}

/** The `draft` that came of `form`, with no directives but those that the form itself spells out. */
export function withOwnDirectivesOnly(mh: Mh, draft: string, form: string): string {
  const written = form.split("\n").filter((line) => line.startsWith("#"));
  const isOwn = (line: string): boolean =>
    written.some((own) => {
      const escape = own.search(/[%\\]/);
      return escape < 0 ? line === own : line.startsWith(own.slice(0, escape));
    });
  const end = headerEnd(draft);
  const foreign: string[] = [];
  const body = draft.slice(end).replace(/(?<=\n)#[^\n]*/g, (line) => {
    if (isOwn(line)) return line;
    foreign.push(line);
    return `#${line}`;
  });
  return obeysDirectives(mh) ? draft.slice(0, end) + body : withFingerprints(draft, foreign);
}

/** A test for the lines of a draft's body that were copied into it. */
export function copiedLineTest(header: Header): (line: string) => boolean {
  const fingerprints = new Set(header.getAll(COPIED_FIELD).flatMap(words));
  return (line) =>
    fingerprints.size > 0 && line.startsWith("#") && fingerprints.has(fingerprintOf(line));
}

function withFingerprints(draft: string, lines: readonly string[]): string {
  if (lines.length === 0) return draft;
  const end = headerEnd(draft);
  const list = lines
    .map(fingerprintOf)
    .join(" ")
    .replace(/((?:\S+ ){5}\S+) /g, "$1\n ");
  return `${draft.slice(0, end)}${COPIED_FIELD}: ${list}\n${draft.slice(end)}`;
}

function fingerprintOf(line: string): string {
  const hash = library.crypto().createHash("sha256").update(gistOf(line));
  return hash.digest("base64url").slice(0, FINGERPRINT_LENGTH);
}

/** What stays of a line though an editor trims its spaces or changes its charset. */
function gistOf(line: string): string {
  return line.replace(/[^!->@-~]/g, "").slice(0, LONGEST_GIST);
}

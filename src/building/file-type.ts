/** What to call the content of a file. */
import { closeSync } from "node:fs";
import { extname } from "node:path";
import type { Data } from "../message/mime/editable.ts";
import { type ParameterField, parseParameterField } from "../message/mime/parameters.ts";
import { typeForSuffix } from "../message/mime/suffixes.ts";
import { surveyContent } from "../message/mime/survey.ts";
import type { Mh } from "../profile/mh.ts";
import { readAt } from "../system/files.ts";
import { commandLine, runProgram } from "../system/programs.ts";
import { openAnonymousFile } from "../system/temporary.ts";
import { fieldOf } from "./content.ts";

const SAMPLE_SIZE = 1024;
const SUFFIX_ENTRY = /^mhshow-suffix-((?!multipart\/)[\w.+-]+\/[\w.+-]+)$/;

/** How the common formats start, one character a byte. */
const SIGNATURES: [RegExp, string][] = [
  [/^%PDF-/, "application/pdf"],
  [/^%!PS/, "application/postscript"],
  [/^\x89PNG\r\n/, "image/png"],
  [/^\xff\xd8\xff/, "image/jpeg"],
  [/^GIF8[79]a/, "image/gif"],
  [/^RIFF.{4}WEBP/s, "image/webp"],
  [/^\x1f\x8b/, "application/gzip"],
  [/^PK\x03\x04/, "application/zip"],
  [/^.{257}ustar/s, "application/x-tar"],
  [/^\s*<(?:!doctype html|html)/i, "text/html"],
  [/^BEGIN:VCALENDAR/i, "text/calendar"],
  [/^(?:Return-Path|Received|Delivered-To|From): /, "message/rfc822"],
];

/** By the user's program if there is one, or else by its name, or else by its content. */
export function typeOfFile(mh: Mh, path: string, data: Data): ParameterField {
  const type = queriedType(mh, path) ?? guessedType(mh, path, data);
  return fieldOf(type, type.startsWith("text/") ? { charset: charsetOfText(data) } : {});
}

/** The labels are those of file(1), which nmh asks. */
export function charsetOfText(data: Data): string {
  const { has8Bit, isUtf8 } = surveyContent(data());
  if (isUtf8) return has8Bit ? "utf-8" : "us-ascii";
  for (const chunk of data()) {
    if (/[\x80-\x9f]/.test(chunk.toString("latin1"))) return "windows-1252";
  }
  return "iso-8859-1";
}

function queriedType(mh: Mh, path: string): string | undefined {
  const program = mh.profile.get("mimetypeproc") || mh.profile.get("Mime-Type-Query");
  if (!program) return undefined;
  const stdout = openAnonymousFile(mh);
  try {
    if (runProgram(mh, commandLine(program, [path]), { stdout }) !== 0) return undefined;
    const answer = readAt(stdout, 0, SAMPLE_SIZE).toString().replace(`${path}:`, "");
    const type = parseParameterField(answer).value.toLowerCase();
    return /^(?!multipart\/|inode\/)[\w.+-]+\/[\w.+-]+$/.test(type) ? type : undefined;
  } finally {
    closeSync(stdout);
  }
}

function guessedType(mh: Mh, path: string, data: Data): string {
  const suffix = extname(path).toLowerCase();
  const listed = mh.profile.entries
    .filter(({ value }) => suffix !== "" && value.toLowerCase() === suffix)
    .map(({ name }) => SUFFIX_ENTRY.exec(name.toLowerCase())?.[1]);
  const named = listed.find(Boolean) ?? typeForSuffix(suffix.slice(1));
  const sniffed = sniffedType(data);
  // Line ends are translated in text and in messages, which would ruin anything else.
  const isLineBased = (type: string): boolean => /^(?:text|message)\//.test(type);
  return named && (isLineBased(sniffed) || !isLineBased(named)) ? named : sniffed;
}

/** The type that the first bytes suggest. */
export function sniffedType(data: Data): string {
  const [first] = data();
  const sample = first?.toString("latin1", 0, SAMPLE_SIZE) ?? "";
  const known = SIGNATURES.find(([signature]) => signature.test(sample))?.[1];
  return known ?? (/[\0-\x06\x0e-\x1a]/.test(sample) ? "application/octet-stream" : "text/plain");
}

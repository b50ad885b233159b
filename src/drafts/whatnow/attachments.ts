/** The fields of a draft that name files for `send` to attach. */
import { constants } from "node:fs";
import { draftHabits } from "../../profile/habits/drafts.ts";
import type { Mh } from "../../profile/mh.ts";
import {
  annotate,
  type Choice,
  deleteAnnotations,
  lastPathPart,
  listAnnotations,
} from "../../store/messages/annotate.ts";
import { attempt, fail } from "../../system/errors.ts";
import { access, isDirectory } from "../../system/files.ts";
import { fromWorkingDirectory } from "../draft-location.ts";

export function attachFile(mh: Mh, draft: string, path: string): void {
  checkAttachable(path);
  annotate(mh, draft, { component: fieldName(mh), text: path, date: false, append: true });
}

/** Checks the files of `-attach` before there is a draft. Gives what attaches them to it. */
export function attacherOf(mh: Mh, names: readonly string[] = []): (draft: string) => void {
  const paths = names.map((name) => fromWorkingDirectory(mh, name));
  paths.forEach(checkAttachable);
  return (draft) => {
    for (const path of paths) attachFile(mh, draft, path);
  };
}

function checkAttachable(path: string): void {
  const what = `unable to attach ${path}`;
  if (/[\r\n]/.test(path)) fail(`${what.replace(/[\r\n]/g, "?")}: its name holds a line break`);
  attempt(what, () => access(path, constants.R_OK));
  if (isDirectory(path)) fail(`${what}: Is a directory`);
}

export function printAttachments(
  mh: Mh,
  draft: string,
  { paths, numbers }: { paths: boolean; numbers: boolean },
): void {
  for (const [index, path] of listAnnotations(draft, fieldName(mh)).entries()) {
    mh.stdout.line((numbers ? `${index + 1}\t` : "") + (paths ? path : lastPathPart(path)));
  }
}

/** The numbers are those of the list as it was before any of them went. */
export function detachNumbers(mh: Mh, draft: string, words: readonly string[]): void {
  const numbers = words.map((word) =>
    /^[1-9]\d*$/.test(word) ? Number(word) : fail(`bad attachment number ${word}`),
  );
  for (const number of new Set(numbers.sort((a, b) => b - a))) detach(mh, draft, number);
}

export function detachFile(mh: Mh, draft: string, file: string): void {
  const count = (): number => listAnnotations(draft, fieldName(mh)).length;
  const before = count();
  detach(mh, draft, { file });
  if (count() === before) mh.warn(`${file} is not attached`);
}

function detach(mh: Mh, draft: string, choice: Choice): void {
  deleteAnnotations(mh, draft, { component: fieldName(mh), choice });
}

function fieldName(mh: Mh): string {
  return draftHabits(mh.dialect).attachField(mh);
}

import { type Dialect, DIALECTS } from "../profile/dialect.ts";
import { formatHabits } from "../profile/habits/formats.ts";
import { findMhFile, type Mh } from "../profile/mh.ts";
import { attempt, fail } from "../system/errors.ts";
import { below, exists, readTextFile } from "../system/files.ts";
import { draftForms } from "./forms/draft.ts";
import { mhlForms } from "./forms/mhl.ts";
import { mimeForms } from "./forms/mime.ts";
import { scanForms, usualListing } from "./forms/scan.ts";

/** What `-form` and `-format` ask for: the name of a form, or the text of a format. */
export interface FormChoice {
  form?: string;
  format?: string;
}

/** The text of the chosen format, if one was chosen. */
export function chosenFormat(mh: Mh, { form, format }: FormChoice = {}): string | undefined {
  if (format === undefined) return form === undefined ? undefined : readForm(mh, form);
  // Where -format names a file, one that is plainly a format is still taken as nmh takes it.
  const isName = formatHabits(mh.dialect).formatNamesFile && !/^(?!=).*%/s.test(format);
  return isName ? readForm(mh, format) : format;
}

/** The format of a listing for which no switch chose one. */
export function defaultScanFormat(mh: Mh, { threads }: { threads?: boolean } = {}): string {
  const form = mh.profile.get("Scan-Form");
  if (form) return readForm(mh, form);
  // Only the one that is built in draws the tree.
  const isLookedUp = formatHabits(mh.dialect).looksUpDefault && !threads;
  return isLookedUp ? readForm(mh, "scan.default") : usualListing(mh.dialect);
}

/** The text of a form or filter: the user's, the site's, ours, or one in the working directory. */
export function findForm(mh: Mh, name: string): string | undefined {
  const path = formPath(mh, name);
  if (path === undefined) return builtInForm(mh, name);
  return attempt(`error reading format file ${name}`, () => readTextFile(path));
}

/** The file that `findForm` reads. There is none for a form that is built in. */
export function formPath(mh: Mh, name: string): string | undefined {
  const path = findMhFile(mh, name);
  if (path !== undefined) return path;
  const local = below(mh.cwd, name);
  return builtInForm(mh, name) === undefined && exists(local) ? local : undefined;
}

/** The text of a form that must exist, or the text that follows `=`, as mmh has it. */
export function readForm(mh: Mh, name: string): string {
  if (name.startsWith("=")) return name.slice(1);
  return (
    findForm(mh, name) ?? fail(`unable to open format file ${name}: No such file or directory`)
  );
}

/** A profile may still give the full path that the form had in the MH that we replaced. */
function builtInForm(mh: Mh, name: string): string | undefined {
  const bare = mh.profile.styleForm(name.replace(/^\/.*\/[nm]?mh\//, ""));
  for (const dialect of [mh.dialect, ...DIALECTS]) {
    const forms = formsLike(bare)(dialect);
    if (Object.hasOwn(forms, bare)) return forms[bare];
  }
  return undefined;
}

/** Each family is put together when it is loaded, so only the one that may have the name is. */
function formsLike(name: string): (dialect: Dialect) => Record<string, string> {
  if (/^(scan|pick)\./.test(name)) return scanForms;
  if (name.startsWith("mhical.")) return mimeForms;
  return /^mh(l|show)\./.test(name) ? mhlForms : draftForms;
}

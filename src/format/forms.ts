import { DIALECTS } from "../profile/dialect.ts";
import { findMhFile, type Mh } from "../profile/mh.ts";
import { attempt, fail } from "../system/errors.ts";
import { below, exists, readTextFile } from "../system/files.ts";
import { draftForms } from "./forms/draft.ts";
import { mhlForms } from "./forms/mhl.ts";
import { mimeForms } from "./forms/mime.ts";
import { scanForms } from "./forms/scan.ts";

/** The text of a form or filter: the user's, the site's, ours, or one in the working directory. */
export function findForm(mh: Mh, name: string): string | undefined {
  const read = (path: string): string =>
    attempt(`unable to read ${path}`, () => readTextFile(path));
  const path = findMhFile(mh, name);
  if (path !== undefined) return read(path);
  const local = below(mh.cwd, name);
  return builtInForm(mh, name) ?? (exists(local) ? read(local) : undefined);
}

export function readForm(mh: Mh, name: string): string {
  return (
    findForm(mh, name) ?? fail(`unable to open format file ${name}: No such file or directory`)
  );
}

/** A profile may still give the full path that the form had in the MH that we replaced. */
function builtInForm(mh: Mh, name: string): string | undefined {
  const bare = name.replace(/^\/.*\/n?m?mh\//, "");
  return [mh.dialect, ...DIALECTS]
    .flatMap((dialect) =>
      [scanForms, mhlForms, draftForms, mimeForms].map((forms) => forms(dialect)),
    )
    .find((forms) => Object.hasOwn(forms, bare))?.[bare];
}

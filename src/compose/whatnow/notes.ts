/** What `whatnow2` remembers about a draft from one step to the next, as `mmh-` fields. */
import type { Mh } from "../../profile/mh.ts";
import { annotate, deleteAnnotations, listAnnotations } from "../../store/annotate.ts";
import { attempt } from "../../system/errors.ts";
import { exists, unlinkIfPresent, withFile } from "../../system/files.ts";

/** The draft itself, unless the profile has a Metafile-Extension. */
function notesOf(mh: Mh, draft: string): string {
  return draft + (mh.profile.get("Metafile-Extension") ?? "");
}

export function note(mh: Mh, draft: string, name: string): string | undefined {
  const path = notesOf(mh, draft);
  return exists(path) ? listAnnotations(path, `mmh-${name}`)[0] : undefined;
}

export function setNote(mh: Mh, draft: string, name: string, text: string | undefined): void {
  const path = notesOf(mh, draft);
  const component = `mmh-${name}`;
  attempt(`unable to write ${path}`, () => withFile(path, "a", () => undefined));
  deleteAnnotations(mh, path, { component, choice: "all" });
  annotate(mh, path, { component, text, date: false });
}

export function forgetNotes(mh: Mh, draft: string): void {
  if (notesOf(mh, draft) !== draft) unlinkIfPresent(notesOf(mh, draft));
}

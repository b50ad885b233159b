/** Finding a place for a new draft, and asking what is to become of one that is there. */
import type { Mh } from "../profile/mh.ts";
import { Exit } from "../system/errors.ts";
import { exists, stat } from "../system/files.ts";
import { ask } from "../system/terminal/questions.ts";
import { words } from "../system/text.ts";
import { listFile, refileDraft } from "./draft-actions.ts";
import { type Draft, type DraftChoice, draftFile, locateDraft } from "./draft-location.ts";
import { choose } from "./menu.ts";

interface Place extends Draft {
  /** Whether the user would rather go on with the draft that is there. */
  readonly isResumed?: boolean;
}

interface PlaceOptions {
  /** The file in the mail root that `-build` writes, whatever is there. */
  buildsIn?: string;
  /** Whether `use` is among the answers. */
  offersUse?: boolean;
}

export async function placeForDraft(
  mh: Mh,
  choice: DraftChoice & { readonly build?: boolean },
  { buildsIn, offersUse = false }: PlaceOptions = {},
): Promise<Place> {
  if (choice.build) return { path: draftFile(mh, buildsIn) };
  const draft = locateDraft(mh, choice, "new");
  const size = stat(draft.path)?.size;
  if (size === undefined) return draft;

  const options = [
    ...["quit", "replace", ...(offersUse ? ["use"] : []), "list"],
    offersUse && !draft.message ? "refile" : "refile +folder",
    ...(draft.message ? ["new"] : []),
  ];
  const menu = { prompt: "\nDisposition? ", options, read: (text: string) => ask(mh, text) };
  mh.stdout.write(`Draft "${draft.path}" exists (${size} bytes).`);
  for (;;) {
    const { verb, rest } = await choose(mh, menu);
    if (verb === "quit") throw new Exit(0);
    if (verb === "replace") return { ...draft, isReplaced: true };
    if (verb === "use") return { ...draft, isResumed: true };
    if (verb === "new") return locateDraft(mh, { draftfolder: choice.draftfolder }, "new");
    if (verb === "list") await listFile(mh, draft.path, words(rest));
    if (verb === "refile") await refileDraft(mh, draft.path, words(rest));
    // The status proves nothing: `refile -help` succeeds, and the new draft would replace the old.
    if (!exists(draft.path)) return draft;
  }
}

/** Fcc. The message has gone by now, so a copy that cannot be filed is put somewhere else. */
import type { Mh } from "../../profile/mh.ts";
import { runUserProgram } from "../../profile/procs.ts";
import { ensureFolder } from "../../store/folders/create.ts";
import { folderNamed, isFolderWord } from "../../store/folders/names.ts";
import { refileFiles } from "../../store/messages/refile.ts";
import { describeError, fail } from "../../system/errors.ts";
import { temporaryRoot } from "../../system/temporary.ts";
import type { Narrator } from "./narrator.ts";
import { rescue } from "./rescue.ts";

/** Files the message at `path` in each folder that `words` name. */
export async function fileCopies(
  mh: Mh,
  path: string,
  words: readonly string[],
  { narrator, fileproc = mh.profile.get("fileproc") }: { narrator: Narrator; fileproc?: string },
): Promise<void> {
  if (words.length === 0) return;
  narrator.step("Filing Folder Copies");
  for (const word of new Set(words)) {
    if (await fileCopy(mh, path, word, fileproc)) narrator.say(`  Fcc ${word}: folder ok`);
  }
  narrator.step("Folder Copies Filed");
}

async function fileCopy(mh: Mh, path: string, word: string, fileproc?: string): Promise<boolean> {
  try {
    if (fileproc) {
      const args = ["-link", "-file", path, isFolderWord(word) ? word : `+${word}`];
      const status = await runUserProgram(mh, fileproc, args);
      if (status !== 0) fail(`${fileproc} exited ${status}`);
    } else {
      const name = folderNamed(mh, word);
      ensureFolder(mh, name, true);
      refileFiles(mh, [path], [name]);
    }
    return true;
  } catch (error) {
    const kept = rescue(path, [mh.root, mh.home, temporaryRoot(mh)], "unfiled");
    mh.warn(`Fcc ${word}: ${describeError(error)}${kept ? `; the copy is in ${kept}` : ""}`);
    return false;
  }
}

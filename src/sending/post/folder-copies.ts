/** Fcc. The message has gone by now, so a copy that cannot be filed is put somewhere else. */
import type { Account } from "../../account/account.ts";
import { expectSentCopy } from "../../account/sync-state.ts";
import { withSource } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { runUserProgram } from "../../profile/procs.ts";
import { ensureFolder } from "../../store/folders/create.ts";
import { folderNamed, isFolderWord } from "../../store/folders/names.ts";
import { identityOf } from "../../store/messages/identity.ts";
import { refileFiles } from "../../store/messages/refile.ts";
import { describeError, fail } from "../../system/errors.ts";
import { temporaryRoot } from "../../system/temporary.ts";
import type { Narrator } from "./narrator.ts";
import { rescue } from "./rescue.ts";

/** Files the message at `path` in each folder that `fcc` names, and in the account's Sent folder. */
export async function fileCopies(
  mh: Mh,
  path: string,
  fcc: readonly string[],
  options: { narrator: Narrator; fileproc?: string; filingAccount?: Account },
): Promise<void> {
  const { narrator, fileproc = mh.profile.get("fileproc"), filingAccount } = options;
  const sent = filingAccount && expectSentCopy(mh, filingAccount, withSource(path, identityOf));
  const words = sent ? [...fcc.filter((word) => folderNamed(mh, word) !== sent), `+${sent}`] : fcc;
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

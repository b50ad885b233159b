/** Finding the folders of both sides, and making and renaming them. */
import { dirname } from "node:path";
import { accountHolding } from "../account/account.ts";
import { usableAccounts } from "../account/entry.ts";
import { expectedSentCopies, usualSentFolder } from "../account/sync-state.ts";
import { ensureDestination, trashFolder } from "../store/folders/create.ts";
import { folderPath } from "../store/folders/names.ts";
import { readFolder } from "../store/folders/open.ts";
import { followRename, renameFolder } from "../store/folders/rename.ts";
import { foldersBelow } from "../store/folders/tree.ts";
import { ignoringSystemErrors } from "../system/errors.ts";
import { removeDirectory } from "../system/files.ts";
import { globMatcher, isGlob } from "../system/patterns.ts";
import { mailboxWord, textOf } from "../transport/imap/syntax.ts";
import { placeOf } from "./local.ts";
import { listMailboxes } from "./mailboxes.ts";
import type { FolderStep } from "./model.ts";
import { Pairings } from "./pairing.ts";
import type { Run } from "./run.ts";

/** Sets the run's pairs, and gives what must be done to their folders. */
export async function surveyFolders(run: Run): Promise<FolderStep[]> {
  const { mh, account, state, naming, options } = run;
  const mailboxes = await listMailboxes(run.session, naming);
  const accounts = usableAccounts(mh);
  const isOurs = (folder: string): boolean =>
    accountHolding(accounts, folder)?.name === account.name;

  const named = [...state.folders, ...mailboxes].map(({ folder }) => folder);
  const isAnyMissing = state.folders.some(({ folder }) => !placeOf(mh, folder));
  // The mail root may have decades of other folders, which are listed only when they may matter.
  const walks = account.folder !== "" || options.create === true || isAnyMissing;
  const walked = walks ? foldersBelow(mh, account.folder, { depth: Infinity, isPlain: true }) : [];
  const folders = new Map<string, string>();
  for (const name of [...named, ...walked, usualSentFolder(account)].filter(isOurs)) {
    const place = placeOf(mh, name);
    if (place) folders.set(name, place);
  }

  const draftFolder = mh.profile.get("Draft-Folder")?.replace(/^\+/, "");
  const matches = (globs: readonly string[], folder: string): boolean =>
    globs.some((word) => {
      const glob = word.replace(/^\+/, "").replace(/^INBOX(?=\/|$)/, "inbox");
      const names = [folder, naming.within(folder)];
      return names.includes(glob) || (isGlob(glob) && names.some(globMatcher(glob)));
    });
  const { pairs, steps, problems, outside } = new Pairings(state.folders, {
    mailboxes,
    folders,
    naming,
    isOurs,
    admits(folder, role) {
      const isChosen = account.only.length > 0 ? matches(account.only, folder) : role !== "view";
      return isChosen && !matches(account.except, folder);
    },
    mayGoUp(folder) {
      const isOnlyParent = (): boolean =>
        walked.some((name) => name.startsWith(`${folder}/`)) &&
        readFolder(mh, folder).messages.isEmpty;
      if (folder === usualSentFolder(account) && expectedSentCopies(mh, account).size > 0)
        return true;
      const isMhs =
        [trashFolder(mh), draftFolder].includes(folder) && !options.folders?.includes(folder);
      return (account.folder !== "" || (options.create === true && !isMhs)) && !isOnlyParent();
    },
  });
  for (const problem of problems) run.reporter.problem(problem);

  // Two names for one directory, by a link or by letter case, would copy each mailbox to the other.
  const places = new Set<string>();
  for (const pair of pairs) {
    pair.place = folders.get(pair.folder);
    const old = state.folders.find(({ id }) => id === pair.id)?.folder ?? pair.folder;
    if (old !== pair.folder && !options.dryrun) followRename(mh, old, pair.folder);
    if (pair.place && places.size === places.add(pair.place).size) {
      pair.isUnreadable = true;
      run.reporter.problem(`+${pair.folder} is the same directory as another folder`);
    }
  }
  run.pairs = pairs;
  run.outside = outside;
  return steps;
}

/** Renames come parents first, and take the folders below them along. */
export async function takeFolderStep(run: Run, step: FolderStep): Promise<void> {
  const { mh, session } = run;
  const { action, side, pair, name } = step;
  const key = side === "local" ? "folder" : "mailbox";
  const old = pair[key];
  if (action === "rename" && old === name) return;

  if (action === "create" && side === "local") {
    ensureDestination(mh, name, true);
    pair.place = placeOf(mh, name);
  } else if (action === "create") {
    await session.run(`to create +${pair.folder}`, `CREATE ${mailboxWord(name)}`);
    pair.uidvalidity = Number(textOf((await run.open(pair)).get("UIDVALIDITY")));
    run.ledger(pair).rewrite([]);
  } else if (side === "local") {
    renameFolder(mh, old, name);
    // An empty parent that has no mailbox would go up as a new folder.
    const isLeftOver =
      old.includes("/") && !run.pairs.some(({ folder }) => folder === dirname(old));
    if (isLeftOver) ignoringSystemErrors(() => removeDirectory(folderPath(mh, dirname(old))));
  } else {
    // A server may hang up when the mailbox that is open loses its name.
    await session.run("to open the inbox", `EXAMINE ${(session.selected = "INBOX")}`);
    await session.run(
      `to rename +${pair.folder}`,
      `RENAME ${mailboxWord(old)} ${mailboxWord(name)}`,
    );
  }
  run.reporter.did(step);
  if (side === "server") {
    // Other clients may list only the mailboxes that are subscribed to.
    await session.send({ line: `SUBSCRIBE ${mailboxWord(name)}` });
    run.isAgainDue = true;
  }
  const delimiter = side === "local" ? "/" : run.naming.delimiter;
  for (const other of action === "rename" ? run.pairs : []) {
    const isBelow = delimiter !== "" && other[key].startsWith(old + delimiter);
    if (other === pair || isBelow) other[key] = name + other[key].slice(old.length);
  }
}

/** The server's trash, which is made if there is none. It need not be one that is synced. */
export async function trashMailbox(run: Run): Promise<string> {
  const synced = run.pairs.find(({ role }) => role === "trash")?.mailbox;
  const found =
    synced ??
    (await listMailboxes(run.session, run.naming)).find(({ role }) => role === "trash")?.name;
  if (found) return found;
  const name = `${run.naming.prefix}Trash`;
  await run.session.run("to create a trash folder", `CREATE ${mailboxWord(name)}`);
  return name;
}

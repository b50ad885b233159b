/** `mmh export`: copies folders into a Maildir++ tree, the layout that Dovecot reads by default. */
import { withSource } from "../../message/source.ts";
import type { Mh } from "../../profile/mh.ts";
import { unescapeFolderName } from "../../store/folders/foreign-names.ts";
import { inboxFolder } from "../../store/folders/names.ts";
import { readFolder } from "../../store/folders/open.ts";
import { foldersBelow, ROOT } from "../../store/folders/tree.ts";
import { maildirFiles } from "../../store/maildir.ts";
import { identityOf } from "../../store/messages/identity.ts";
import { Staging } from "../../store/staging.ts";
import { attempt, fail } from "../../system/errors.ts";
import {
  below,
  exists,
  makeDirectory,
  readDirectory,
  rename,
  stat,
  withFile,
} from "../../system/files.ts";
import { syncDirectory } from "../../system/sync.ts";
import { uniqueName } from "../../system/temporary.ts";
import { Progress } from "../../system/terminal/progress.ts";
import { maildirLetters } from "./flags.ts";
import { maildirName } from "./maildir-names.ts";
import { Outcome } from "./outcome.ts";
import { Tally } from "./tally.ts";
import { isWithin } from "./within.ts";

/** In microseconds: a name must start with nine digits or more. */
const EARLIEST_NAME = 1e15;

/** The top of the Maildir is `base`, or with none the inbox, with all other folders below it. */
export function exportMail(mh: Mh, top: string, base: string | undefined): Outcome {
  if (isWithin(top, mh.root))
    fail(`${top} is within the mail root, where it would pass for folders`);
  const isInUse =
    exists(top) && attempt(`unable to read ${top}`, () => readDirectory(top)).length > 0;
  if (isInUse && !exists(below(top, "cur"))) fail(`${top} is neither empty nor a Maildir`);
  if (base !== undefined) readFolder(mh, base);
  const names = foldersBelow(mh, base ?? ROOT, { depth: Infinity, isPlain: true });

  const outcome = new Outcome(mh);
  const progress = new Progress(mh, {});
  try {
    makeMaildir(top);
    for (const name of base === undefined ? names : [base, ...names]) {
      const subfolder = nameInMaildir(mh, name, base);
      const directory = subfolder === "" ? top : below(top, subfolder);
      outcome.guarded(`+${name}`, () => {
        makeMaildir(directory);
        if (directory !== top) withFile(below(directory, "maildirfolder"), "a", () => undefined);
        exportFolder(mh, name, directory, { outcome, progress });
      });
    }
  } finally {
    progress.clear();
  }
  return outcome;
}

function nameInMaildir(mh: Mh, name: string, base: string | undefined): string {
  const root = base ?? inboxFolder(mh);
  const split = (path: string): string[] => path.split("/").map(unescapeFolderName);
  if (name === root) return "";
  const within = name.startsWith(`${root}/`) && maildirName(split(name.slice(root.length + 1)));
  if (within && base === undefined) return `.INBOX${within}`;
  // The top has that name already.
  return (within || maildirName(split(name))).replace(
    /^\.i(?=nbox(?:\.|$))/i,
    (start) => `.\\${start.charCodeAt(1).toString(16)}`,
  );
}

function makeMaildir(directory: string): void {
  for (const part of ["cur", "new", "tmp"])
    attempt(`unable to create ${directory}`, () => makeDirectory(below(directory, part), 0o700));
}

function exportFolder(
  mh: Mh,
  name: string,
  directory: string,
  { outcome, progress }: { outcome: Outcome; progress: Progress },
): void {
  const tally = new Tally(
    maildirFiles(directory).map(({ path }) => path),
    mh.warn,
  );
  const folder = readFolder(mh, name);
  const lettersOf = maildirLetters(mh, folder.sequences);
  const staging = new Staging();
  const run = uniqueName();
  const moves: [from: string, to: string][] = [];
  let time = EARLIEST_NAME;
  try {
    for (const number of folder.messages) {
      const path = folder.pathOf(number);
      progress.advance();
      outcome.guarded(`message ${name}/${number}`, () => {
        if (tally.take(() => withSource(path, identityOf))) {
          outcome.present++;
          return;
        }
        const staged = staging.copy(path, below(directory, "tmp"));
        // Readers number the messages in the order of these times.
        time = Math.max(time + 1, Math.trunc(stat(staged)?.mtimeMs ?? 0) * 1000);
        const unique = `${Math.trunc(time / 1e6)}.M${time % 1e6}R${run}.mmh`;
        moves.push([staged, below(directory, `cur/${unique}:2,${lettersOf(number)}`)]);
      });
    }
    staging.sync();
    attempt(`unable to write in ${directory}`, () => {
      for (const [from, to] of moves) rename(from, to);
      syncDirectory(below(directory, "cur"));
    });
    staging.handOver();
    outcome.count(name, moves.length);
  } finally {
    staging.discard();
  }
}

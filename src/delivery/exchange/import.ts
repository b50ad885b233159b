/** `mmh import`: copies another program's mail into folders. */
import { basename } from "node:path";
import { type Header, readHeader } from "../../message/header.ts";
import { fromLines, mailboxMessages, unquoted } from "../../message/mbox.ts";
import { bufferSource, chunksOf, type Source, withSource } from "../../message/source.ts";
import { type Mh, warnOnce } from "../../profile/mh.ts";
import { escapeFolderName } from "../../store/folders/foreign-names.ts";
import { folderPath, inboxFolder } from "../../store/folders/names.ts";
import { identityOf } from "../../store/messages/identity.ts";
import { fail } from "../../system/errors.ts";
import { stat } from "../../system/files.ts";
import { Progress } from "../../system/terminal/progress.ts";
import { Filing } from "./filing.ts";
import { findMail, type MailFile } from "./find-mail.ts";
import { type Flags, flagsOfEmlx, flagsOfHeader, flagsOfName, gmailLabels } from "./flags.ts";
import { Outcome } from "./outcome.ts";
import { isWithin } from "./within.ts";

/** Files that MH makes in the mail root when it needs them. */
const OWN_FILES = ["context", "draft", "reply", "unfiled"];

/** With no `base`, the top of the source is the inbox, and its folders are beside that. */
export function importMail(mh: Mh, top: string, base: string | undefined): Outcome {
  const nameOf = folderNamer(mh, top, base);
  // Refuses at once a source that holds the mail root.
  nameOf([]);
  const outcome = new Outcome(mh);
  const { files, folders } = findMail(top, outcome);
  if (files.length === 0 && folders.length === 0) fail(`found no mail in ${top}`);

  const filing = new Filing(mh, outcome);
  const take = (file: MailFile, whole: Source, message: Source): void => {
    const header = readHeader(message);
    if (file.kind === "message" && header.isEmpty) fail("it is no message");
    const isMailbox = file.kind === "mailbox" || file.kind === "archive";
    // Thunderbird's files have no suffix, and their old labels no longer say where a message is.
    const isTakeout = isMailbox && (file.path === top || file.path.endsWith(".mbox"));
    const labels = isTakeout ? gmailLabels(header) : undefined;
    const flags = labels?.flags ?? flagsOf(file, whole, header);
    const text = isMailbox ? withoutQuoting(message) : message;
    let identity: string | undefined;
    if (flags.deleted) outcome.deleted++;
    else {
      filing.add([...new Set((labels?.folders ?? [file.folder]).map(nameOf))], {
        identity: () => (identity ??= identityOf(text)),
        content: chunksOf(text),
        flags,
        times: isMailbox ? undefined : { atimeMs: file.time, mtimeMs: file.time },
      });
    }
  };

  const progress = new Progress(mh, { total: files.reduce((sum, { size }) => sum + size, 0) });
  const takeAll = (file: MailFile, whole: Source): void => {
    if (file.path.endsWith(".partial.emlx"))
      warnOnce(
        mh,
        "Apple Mail keeps some attachments apart; export the mailbox there to have them",
      );
    for (const message of file.kind === "maildir" ? [whole] : mailboxMessages(whole)) {
      outcome.guarded(file.path, () => take(file, whole, message));
      progress.advance(message.size);
      if (filing.isFull) filing.commit();
    }
  };
  try {
    for (const file of files)
      outcome.guarded(file.path, () => withSource(file.path, (whole) => takeAll(file, whole)));
    filing.commit();
    for (const folder of folders) outcome.guarded(top, () => filing.open(nameOf(folder)));
  } finally {
    progress.clear();
    filing.discard();
  }
  return outcome;
}

/** With no word on it, mail that waits in a drop is new, and mail that somebody saved has been read. */
function flagsOf({ kind, path }: MailFile, whole: Source, header: Header): Flags {
  const name = basename(path);
  if (kind === "maildir" && /\/new\/[^/]*$/.test(path)) return flagsOfName(name) ?? { seen: false };
  const own =
    kind === "maildir" ? flagsOfName(name) : /\.emlx$/i.test(name) ? flagsOfEmlx(whole) : undefined;
  return own ?? flagsOfHeader(header) ?? { seen: kind === "message" || kind === "archive" };
}

function withoutQuoting(message: Source): Source {
  const isQuoted = [...fromLines(message)].some(({ depth }) => depth > 0);
  return isQuoted ? bufferSource(Buffer.concat([...unquoted(message)])) : message;
}

/** Gives our name for another program's folder. It is always below `base`, and never in the source. */
function folderNamer(
  mh: Mh,
  top: string,
  base: string | undefined,
): (parts: readonly string[]) => string {
  const known = new Map<string, string>();
  const named = (parts: readonly string[]): string => {
    let name = base;
    for (const [depth, part] of parts.entries()) {
      const within = (child: string): string => (name === undefined ? child : `${name}/${child}`);
      const safe = escapeFolderName(part);
      const isFile =
        stat(folderPath(mh, within(safe)))?.isFile() ?? OWN_FILES.includes(within(safe));
      if (depth === 0 && /^inbox$/i.test(part))
        name = base === undefined ? inboxFolder(mh) : within("inbox");
      else
        name = within(
          isFile
            ? safe.replace(/^\w/, (first) => `%${first.charCodeAt(0).toString(16).toUpperCase()}`)
            : safe,
        );
    }
    name ??= inboxFolder(mh);
    if (isWithin(folderPath(mh, name), top))
      fail(`+${name} is within ${top}, which must not change`);
    return name;
  };
  return (parts) => {
    const key = parts.join("\0");
    const name = known.get(key) ?? named(parts);
    known.set(key, name);
    return name;
  };
}

/** Where an account's sync state is, and the little that sending needs of it. */
import type { Mh } from "../profile/mh.ts";
import { attempt, ignoringSystemErrors, MISSING, tolerating } from "../system/errors.ts";
import { below, makeDirectory, readFile, withFile, writeAll } from "../system/files.ts";
import { parseJson } from "../system/json.ts";
import type { Account } from "./account.ts";

export function statePath(mh: Mh, { name }: Account, file = ""): string {
  return below(mh.root, `.mmh-sync/${name}/${file}`);
}

/** The Sent folder until a sync has found the server's own. */
export function usualSentFolder({ folder }: Account): string {
  return folder ? `${folder}/Sent` : "Sent";
}

/** Gives the folder for a copy of what was sent. The copy may go up even at that folder's first sync. */
export function expectSentCopy(mh: Mh, account: Account, identity: string): string {
  const text = ignoringSystemErrors(() => readIfPresent(statePath(mh, account, "state")));
  const state = parseJson(text ?? "") as
    { folders?: { folder: string; role?: string; isFirst?: true }[] } | undefined;
  const sent = state?.folders?.find(({ role }) => role === "sent");
  if (sent && !sent.isFirst) return sent.folder;
  ignoringSystemErrors(() => {
    makeDirectory(statePath(mh, account), 0o700);
    withFile(statePath(mh, account, "sent-1"), "a", (fd) =>
      writeAll(fd, Buffer.from(`${identity}\n`)),
    );
  });
  return sent?.folder ?? usualSentFolder(account);
}

export function expectedSentCopies(mh: Mh, account: Account): Set<string> {
  return new Set(
    readIfPresent(statePath(mh, account, "sent-1"))
      .split("\n")
      .filter(Boolean),
  );
}

export function readIfPresent(path: string): string {
  const bytes = attempt(`unable to read ${path}`, () => tolerating(MISSING, () => readFile(path)));
  return bytes?.toString() ?? "";
}

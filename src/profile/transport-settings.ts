import { below, exists } from "../system/files.ts";
import type { LockMethod } from "../system/lock-methods.ts";
import type { Mh } from "./mh.ts";
import { lockMethodNamed, readEntries } from "./profile.ts";

/**
 * The entries of mts.conf by their names in lower case. Later ones, and the user's file, win. A line
 * that is no entry is passed over, as in nmh: the file is the site's, and most commands read it.
 */
export function transportSettings(mh: Mh): ReadonlyMap<string, string> {
  const { MHMTSCONF, MHMTSUSERCONF } = mh.env;
  const entries = [MHMTSCONF || below(mh.siteDirectory, "mts.conf"), MHMTSUSERCONF]
    .flatMap((path) => (path ? below(mh.cwd, path) : []))
    .filter(exists)
    .flatMap((path) => readEntries(path, () => undefined));
  return new Map(entries.map(({ name, value }) => [name.toLowerCase(), value]));
}

export function spoolLocking(mh: Mh): LockMethod {
  return lockMethodNamed(transportSettings(mh).get("spoollocking"));
}

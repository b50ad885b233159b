/** The `mhshow-` entries: the profile's, then those in $MHSHOW, then mhn.defaults. */
import { findMhFile, type Mh } from "../../profile/mh.ts";
import { readEntries } from "../../profile/profile.ts";
import { below, exists } from "../../system/files.ts";

export interface Found {
  value: string;
  /** Whether it is the site's, which the user did not choose and may not be able to run. */
  isSite: boolean;
}

/** Finds `mhshow-NAME`. An empty entry counts as none. */
export type Entries = (name: string) => Found | undefined;

export function viewerEntries(mh: Mh): Entries {
  const extra = mh.env.MHSHOW && below(mh.cwd, mh.env.MHSHOW);
  const defaults = findMhFile(mh, "mhn.defaults");
  const user = mh.profile.extendedBy(extra && exists(extra) ? readEntries(extra) : []);
  const all = user.extendedBy(defaults ? readEntries(defaults) : []);
  const areDefaultsSites = defaults === below(mh.siteDirectory, "mhn.defaults");
  return (name) => {
    const value = all.own(`mhshow-${name}`);
    const isSite = areDefaultsSites && user.own(`mhshow-${name}`) === undefined;
    return value ? { value, isSite } : undefined;
  };
}

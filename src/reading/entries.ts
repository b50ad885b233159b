/** The `mhshow-` entries: the profile's, then those in $MHSHOW, then mhn.defaults. */
import type { Mh } from "../profile/mh.ts";
import { entryPrefix, mimeProfile } from "../profile/mime-entries.ts";

export interface Found {
  value: string;
  /** Whether it is the site's, which the user did not choose and may not be able to run. */
  isSite: boolean;
}

/** Finds `mhshow-NAME`. An empty entry counts as none. */
export type Entries = (name: string) => Found | undefined;

export function viewerEntries(mh: Mh, { omitsSite = false }): Entries {
  const all = mimeProfile(mh, "MHSHOW");
  // The user's directory stands in for the site's. `all` has already given any warnings.
  const withoutSite = mimeProfile(
    { ...mh, siteDirectory: mh.directory, warn: () => undefined },
    "MHSHOW",
  );
  const prefix = entryPrefix(mh, "mhshow");
  return (name) => {
    const value = all.own(`${prefix}-${name}`);
    const isSite = withoutSite.own(`${prefix}-${name}`) === undefined;
    return value && !(isSite && omitsSite) ? { value, isSite } : undefined;
  };
}

import { below, exists } from "../system/files.ts";
import { findMhFile, type Mh } from "./mh.ts";
import { type Profile, readEntries } from "./profile.ts";

/** The profile, then the files that `variable` and $MHN name, then mhn.defaults. */
export function mimeProfile(mh: Mh, variable: "MHSHOW" | "MHSTORE" | "MHBUILD"): Profile {
  const named = [mh.env[variable], mh.env.MHN].map((name) => name && below(mh.cwd, name));
  const paths = [...named, findMhFile(mh, "mhn.defaults")];
  return mh.profile.extendedBy(
    paths.flatMap((path) => (path && exists(path) ? readEntries(path) : [])),
  );
}

/** The entry `PREFIX-text/plain`, or else `PREFIX-text`. An empty one counts as none. */
export function entryForType(profile: Profile, prefix: string, type: string): string | undefined {
  const names = [type, type.replace(/\/.*/, "")];
  return names.map((name) => profile.own(`${prefix}-${name}`)).find(Boolean);
}

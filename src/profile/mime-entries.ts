import { below, exists } from "../system/files.ts";
import { findMhFile, type Mh } from "./mh.ts";
import { type Profile, readEntries } from "./profile.ts";

/** The profile, then the file that `variable` names, then mhn.defaults. */
export function mimeProfile(mh: Mh, variable?: "MHSHOW" | "MHSTORE" | "MHBUILD"): Profile {
  const paths = [
    variable && namedBy(mh, mh.name === "mhn" ? "MHN" : variable),
    findMhFile(mh, "mhn.defaults"),
  ];
  return mh.profile.extendedBy(paths.flatMap((path) => (path ? readEntries(path) : [])));
}

function namedBy({ env, cwd, warn }: Mh, variable: string): string | undefined {
  const name = env[variable];
  if (!name) return undefined;
  if (exists(below(cwd, name))) return below(cwd, name);
  warn(`unable to read $${variable} profile (${name}): No such file or directory, continuing...`);
  return undefined;
}

/** What the entries of `command` start with. When mhn does its work, they are mhn's own. */
export function entryPrefix({ name }: Mh, command: "mhshow" | "mhstore"): string {
  return name === "mhn" ? name : command;
}

/** The entry `PREFIX-text/plain`, or else `PREFIX-text`. An empty one counts as none. */
export function entryForType(profile: Profile, prefix: string, type: string): string | undefined {
  const names = [type, type.replace(/\/.*/, "")];
  return names.map((name) => profile.own(`${prefix}-${name}`)).find(Boolean);
}

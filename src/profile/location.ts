import { resolve } from "node:path";
import { below, exists } from "../system/files.ts";
import { homeDirectory, type Host } from "../system/host.ts";
import { type Dialect, MMH, NMH } from "./dialect.ts";

/** Which dialect the user has, and where its files are. */
export interface ProfileLocation {
  dialect: Dialect;
  path: string;
  /** The environment variable that names the profile, which must then exist. */
  variable?: string;
  /** Where the context and forms are, if not in the mail root. */
  directory?: string;
  contextVariable: string;
}

/** Environment variables beat files, and nmh wins a tie. */
export function locateProfile(host: Host): ProfileLocation {
  const { MH, MMH: mmhDirectory, MMHP } = host.env;
  const home = homeDirectory(host);
  const nmh = { dialect: NMH, path: below(home, ".mh_profile"), contextVariable: "MHCONTEXT" };
  const directory = below(home, mmhDirectory || ".mmh");
  const path = below(directory, MMHP || "profile");
  const mmh = { dialect: MMH, path, directory, contextVariable: "MMHC" };

  if (MH) return { ...nmh, path: resolve(host.cwd, MH), variable: "MH" };
  if (MMHP || mmhDirectory) return { ...mmh, variable: MMHP ? "MMHP" : "MMH" };
  return !exists(nmh.path) && exists(mmh.path) ? mmh : nmh;
}

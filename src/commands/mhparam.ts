import { formatEntries } from "../profile/entries.ts";
import type { Mh } from "../profile/mh.ts";
import { builtInParameters, parameterValue } from "../profile/parameters.ts";
import { ensureFolder } from "../store/folders/create.ts";
import { folderNamed } from "../store/folders/names.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, toggle, versionAndHelp } from "../switches/declare.ts";

export const mhparam = defineCommand({
  summary: "print profile and context entries",
  usage: "[profile-components] [switches]",
  switches: {
    components: toggle("print each name before its value (the default for several)"),
    all: flag("print the whole profile and context"),
    ...versionAndHelp(),
    debug: flag("print every built-in parameter", { minimum: 5 }),
  },
  run({ switches, operands: names }, mh) {
    if (switches.all) {
      if (names.length > 0) mh.warn("profile-components ignored with -all");
      if (switches.components !== undefined) {
        mh.warn(`-${switches.components ? "" : "no"}components ignored with -all`);
      }
      mh.stdout.write(formatEntries([...mh.profile.entries, ...mh.context.entries]));
    }
    if (switches.debug) {
      for (const [name, value] of Object.entries(builtInParameters(mh.dialect))) {
        mh.stdout.line(`${name}: ${value(mh) ?? ""}`);
      }
    }
    if (switches.all) return 0;

    const { components = names.length > 1 } = switches;
    let status = 0;
    for (const name of names) {
      if (name.toLowerCase() === "draft-folder") ensureImpliedDrafts(mh);
      const value = parameterValue(mh, name);
      if (value === undefined) status = 1;
      else mh.stdout.line(components ? `${name}: ${value}` : value);
    }
    return status;
  },
});

/** MH-E will not start if it is told of a draft folder that is missing. */
function ensureImpliedDrafts(mh: Mh): void {
  const name = mh.profile.implied("Draft-Folder");
  if (name) ensureFolder(mh, folderNamed(mh, name), true);
}

/** The switches by which commands choose a draft. Their values are a `DraftChoice`. */
import { fail } from "../system/errors.ts";
import { sets, type Switch, type SwitchOptions } from "./declare.ts";

interface DraftFolderSwitches {
  draftfolder: Switch<string | false>;
  draftmessage: Switch<string>;
  nodraftfolder: Switch<string | false, "draftfolder">;
}

/** `options` apply to the first two, which need a `minimum` where there is also a `-draft`. */
export function draftFolderSwitches(options?: SwitchOptions): DraftFolderSwitches {
  const once = (what: string, argument: string, help: string): Switch<string> => ({
    help,
    argument,
    origin: "nmh",
    read: (use, previous) =>
      previous ? fail(`only one draft ${what} at a time!`) : (use.argument ?? ""),
    ...options,
  });
  return {
    draftfolder: once("folder", "+folder", "keep drafts in this folder"),
    draftmessage: once("message", "msg", "the draft's number or name in that folder"),
    nodraftfolder: sets("draftfolder", false, "use no draft folder", { origin: "nmh" }),
  };
}

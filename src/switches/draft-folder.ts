/** The switches by which commands choose a draft. Their values are a `DraftChoice`. */
import { once, sets, type Switch, type SwitchOptions, value } from "./declare.ts";

interface DraftFolderSwitches {
  draftfolder: Switch<string | false>;
  draftmessage: Switch<string>;
  nodraftfolder: Switch<string | false, "draftfolder">;
}

/** `options` apply to the first two, which need a `minimum` where there is also a `-draft`. */
export function draftFolderSwitches(options?: SwitchOptions): DraftFolderSwitches {
  const single = (what: string, argument: string, help: string): Switch<string> =>
    once(value(argument, help, { origin: "nmh", ...options }), `only one draft ${what} at a time!`);
  return {
    draftfolder: single("folder", "+folder", "keep drafts in this folder"),
    draftmessage: single("message", "msg", "the draft's number or name in that folder"),
    nodraftfolder: sets("draftfolder", false, "use no draft folder", { origin: "nmh" }),
  };
}

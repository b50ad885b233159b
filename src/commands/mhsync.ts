import { folderNamed, isFolderWord, nameOfPath } from "../store/folders/names.ts";
import { expandFolderGlob } from "../store/folders/tree.ts";
import { defineCommand } from "../switches/command.ts";
import { count, flag, list, toggle, value } from "../switches/declare.ts";
import { syncAccounts } from "../sync/accounts.ts";
import { fail } from "../system/errors.ts";

export const mhsync = defineCommand({
  summary: "make folders and an IMAP server agree",
  usage: "[+folder ...] [switches]",
  switches: {
    account: list("name", "sync this account, and not all"),
    create: toggle("make folders on the server for local ones outside the account's -folder"),
    confirm: toggle("go ahead with deletions and uploads that would be held"),
    restore: toggle("fetch again what has gone from here, and delete nothing on the server"),
    rules: toggle("file the inbox's new mail by your rules"),
    dryrun: toggle("show what would be done, and do nothing"),
    verbose: toggle("print a line for each change"),
    json: toggle("print one JSON object for each change"),
    watch: toggle("stay connected, and sync whenever either side changes"),
    interval: count("seconds", "with -watch, how often to look at all the server's folders"),
    exec: value("command", "run this shell command when new mail has come"),
    snoop: flag("print the conversation with the server, hiding secrets"),
  },
  run({ switches, operands }, mh) {
    if (!operands.every(isFolderWord)) fail(`usage: ${mh.name} [+folder ...] [switches]`);
    if (switches.watch && switches.dryrun) fail("-watch and -dryrun do not go together");
    if (switches.interval === 0) fail("-interval must be at least 1");
    const names = operands.map((word) => nameOfPath(mh, folderNamed(mh, word)));
    const folders = names.flatMap((name) => expandFolderGlob(mh, name));
    return syncAccounts(mh, switches.account, {
      ...switches,
      folders: operands.length > 0 ? folders : undefined,
    });
  },
});

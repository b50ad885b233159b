import { defineCommand, type Given } from "../switches/command.ts";
import { fileOrDash, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { fileSwitch, partSwitches } from "../switches/mime.ts";
import { fail } from "../system/errors.ts";

/** The switches that each command is handed. As in nmh, the others have no effect on it. */
const HANDED_ON = {
  list: /^(no)?(file|part|type|verbose|headers|realsize)$/,
  store: /^(no)?(file|part|type|verbose|auto)$/,
  show: /^(no)?(file|part|type|verbose|form)$/,
  build: /^(no)?(rfc934mode|verbose|headers|realsize|list)$/,
};

export const mhn = defineCommand({
  summary: "list, show, store or build MIME messages, the old way",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    auto: toggle("store under the file names that the message suggests"),
    headers: toggle("name the columns of the list"),
    list: toggle("run mhlist"),
    realsize: toggle("list each size after decoding"),
    show: toggle("run mhshow"),
    store: toggle("run mhstore"),
    verbose: toggle("say more"),
    file: fileSwitch,
    form: value("formfile", "show the header by this mhl form"),
    ...partSwitches,
    ...versionAndHelp(),
    build: value("file", "run mhbuild on this draft", {
      hidden: true,
      minimum: 5,
      accepts: fileOrDash,
    }),
    rfc934mode: toggle("build forwarded messages as RFC 934 has them"),
  },
  run({ switches, operands, given }, mh) {
    const actions = (["list", "store", "show"] as const).filter((action) => switches[action]);
    const { mhdraft } = mh.env;
    // At "What now?", `edit mhn` gives the draft as the only argument.
    const draft =
      switches.build ?? (operands.length === 1 && operands[0] === mhdraft ? mhdraft : undefined);
    if (draft !== undefined) {
      if (switches.show || switches.store) fail("cannot use -build with -show, -store");
      return mh.run("mhbuild", [...handedOn(given, HANDED_ON.build), draft]);
    }
    if (actions.length > 1) fail("can only use one of -show, -list, -store at same time");
    const [action = "show"] = actions;
    return mh.run(`mh${action}`, [
      "-noverbose",
      ...handedOn(given, HANDED_ON[action]),
      ...operands,
    ]);
  },
});

function handedOn(given: readonly Given[], names: RegExp): string[] {
  return given.flatMap(({ name = "", value: argument }) =>
    names.test(name) ? [`-${name}`, ...(argument === undefined ? [] : [argument])] : [],
  );
}

import { defineCommand } from "../switches/command.ts";
import { fileOrDash, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { fileSwitch, partSwitches } from "../switches/mime.ts";
import { fail } from "../system/errors.ts";

const BUILD_SWITCHES = /^(no)?(rfc934mode|verbose|headers|realsize|list)$/;

const OLD_WAY_TO_SHOW = { concat: false, textonly: false, inlineonly: false, headsByNumber: true };

export const mhn = defineCommand({
  summary: "list, show, store or build MIME messages, the old way",
  usage: "[+folder] [msgs] [switches]",
  switches: {
    auto: toggle("store under the file names that the message suggests"),
    headers: toggle("name the columns of the list"),
    list: toggle("list the parts, like mhlist"),
    realsize: toggle("list each size after decoding"),
    show: toggle("show them, like mhshow"),
    store: toggle("store them, like mhstore"),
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
  async run({ switches, operands, given }, mh) {
    const { list, store, show, build } = switches;
    // At "What now?", `edit mhn` gives the draft as the only argument.
    const isEditor = operands.length === 1 && operands[0] === mh.env.mhdraft;
    const draft = build ?? (isEditor ? mh.env.mhdraft : undefined);
    if (draft !== undefined) {
      if (show || store) fail("cannot use -build with -show, -store");
      if (build && operands.length > 0) fail("only one mhn composition file at a time");
      const handedOn = given.filter(({ name = "" }) => BUILD_SWITCHES.test(name));
      return mh.run("mhbuild", [...handedOn.map(({ name = "" }) => `-${name}`), draft]);
    }

    if ([list, store, show].filter(Boolean).length > 1) {
      fail("can only use one of -show, -list, -store at same time");
    }
    if (list) {
      const { listMessages } = await import("../parts/table-of-contents.ts");
      return listMessages(mh, operands, switches);
    }
    if (store) {
      const { storeMessages } = await import("../parts/storer.ts");
      return storeMessages(mh, operands, { verbose: false, ...switches });
    }
    const { viewMessages } = await import("../reading/viewer.ts");
    return viewMessages(mh, operands, { ...switches, ...OLD_WAY_TO_SHOW });
  },
});

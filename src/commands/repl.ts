import { placeForDraft } from "../drafts/disposition.ts";
import { writeDraft } from "../drafts/draft-location.ts";
import { handOver } from "../drafts/hand-over.ts";
import { ambiguity, matchOptions } from "../drafts/menu.ts";
import { findOriginal, rememberOriginals } from "../drafts/original.ts";
import { type Copies, replyTo } from "../drafts/reply.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, sets, type Switch, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { draftFolderSwitches } from "../switches/draft-folder.ts";
import { drafting, editorSwitches, inclusionFrom, whatnowSwitches } from "../switches/drafting.ts";
import { fail } from "../system/errors.ts";

const cc: Switch<Copies> = {
  help: "send a copy to those in To, those in Cc, yourself, or all of them",
  argument: "all|to|cc|me",
  hasNegation: true,
  read({ spelling, argument = "", isNegated }, previous) {
    const matches = matchOptions(["to", "cc", "me", "all"], argument);
    if (matches.length > 1) fail(ambiguity(argument, matches));
    const kind = matches[0] ?? fail(`${spelling} ${argument} unknown`);
    const kinds = kind === "all" ? ["to", "cc", "me"] : [kind];
    return { ...previous, ...Object.fromEntries(kinds.map((name) => [name, !isNegated])) };
  },
};

const convertargs: Switch<ReadonlyMap<string, string>> = {
  help: "have mhbuild quote the parts of this type through its converter",
  argument: "type argstring",
  secondArgument: "argstring",
  origin: "nmh",
  read: ({ spelling, argument = "", second = "" }, previous) =>
    /^[!-9;-~]+$/.test(argument)
      ? new Map(previous).set(argument, second)
      : fail(`bad argument ${spelling} ${argument}`),
};

export const repl = defineCommand({
  summary: "reply to a message",
  usage: "[+folder] [msg] [switches]",
  hasColonInUsage: true,
  switches: {
    group: toggle("reply to all who got the message"),
    annotate: drafting.annotate,
    cc,
    ...draftFolderSwitches(),
    ...editorSwitches,
    convertargs,
    fcc: { ...drafting.fcc, argument: "folder" },
    filter: value("filterfile", "quote the message through this mhl form"),
    nofilter: flag("quote nothing", { origin: "mmh" }),
    form: drafting.form,
    format: toggle("quote the message through mhl.reply", { minimum: 5, origin: "nmh" }),
    inplace: drafting.inplace,
    mime: toggle("enclose the message as a MIME part"),
    query: toggle("ask about each recipient"),
    ...whatnowSwitches,
    width: drafting.width,
    ...versionAndHelp(),
    file: drafting.file,
    build: drafting.build,
    atfile: drafting.atfile,
    fmtproc: value("program", "the program for a filter's format flag", { origin: "nmh" }),
    nofmtproc: sets("fmtproc", "", "ignore the profile's formatproc", { origin: "nmh" }),
  },
  async run({ switches, operands, given }, mh) {
    const { replyFilter, enclosesByField } = draftHabits(mh.dialect);
    const inclusion = inclusionFrom(
      given,
      { filter: replyFilter, mime: false },
      { standardFilter: "mhl.reply", areIndependent: enclosesByField },
    );
    const originals = findOriginal(mh, operands, switches.file);
    const place = await placeForDraft(mh, switches, { buildsIn: "reply" });
    const path = writeDraft(mh, place, await replyTo(mh, originals, switches, inclusion));
    rememberOriginals(mh, originals);
    return handOver(mh, path, switches, { originals, relation: "Replied" });
  },
});

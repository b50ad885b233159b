import { placeForDraft } from "../drafts/disposition.ts";
import { handOver } from "../drafts/hand-over.ts";
import { postingAddress, unsubscription } from "../drafts/lists.ts";
import { ambiguity, matchOptions } from "../drafts/menu.ts";
import { findOriginal, rememberOriginals } from "../drafts/original.ts";
import { writeAnswer } from "../drafts/protection.ts";
import { type Copies, type ReplyOptions, replyTo } from "../drafts/reply.ts";
import type * as Requests from "../drafts/requests.ts";
import { attacherOf } from "../drafts/whatnow/attachments.ts";
import { harmless } from "../format/display.ts";
import { draftHabits } from "../profile/habits/drafts.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, sets, type Switch, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { draftFolderSwitches } from "../switches/draft-folder.ts";
import { drafting, editorSwitches, inclusionFrom, whatnowSwitches } from "../switches/drafting.ts";
import { protectionSwitches } from "../switches/protection.ts";
import { fail } from "../system/errors.ts";

const ours = { origin: "ours" } as const;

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

const requests = (): Promise<typeof Requests> => import("../drafts/requests.ts");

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
    attach: drafting.attach,
    tidy: drafting.tidy,
    self: toggle("answer your own message to yourself, not to its recipients (the default)", ours),
    matchfrom: toggle("answer from the address that the message was sent to", ours),
    list: sets("purpose", "list", "answer the mailing list", ours),
    unsubscribe: sets("purpose", "unsubscribe", "ask to leave the list, or print its link", ours),
    accept: sets("purpose", "accept", "accept the invitation", ours),
    decline: sets("purpose", "decline", "decline the invitation", ours),
    tentative: sets("purpose", "tentative", "accept the invitation tentatively", ours),
    ...protectionSwitches,
  },
  async run({ switches, operands, given }, mh) {
    const { replyFilter, enclosesByField } = draftHabits(mh.dialect);
    const inclusion = inclusionFrom(
      given,
      { filter: replyFilter, mime: false },
      { standardFilter: "mhl.reply", areIndependent: enclosesByField },
    );
    const originals = findOriginal(mh, operands, switches.file);
    const attachTo = attacherOf(mh, switches.attach);
    const { purpose } = switches;
    const request = purpose === "unsubscribe" ? unsubscription(originals.header) : undefined;
    if (typeof request === "string") {
      mh.stdout.line(harmless(request));
      rememberOriginals(mh, originals);
      return 0;
    }

    let options: ReplyOptions = switches;
    if (purpose === "list") options = { ...options, addressee: postingAddress(originals.header) };
    const place = await placeForDraft(mh, switches, { buildsIn: "reply" });
    const path = await writeAnswer(mh, place, originals, switches, async (readable) => {
      if (request) return (await requests()).unsubscribeRequest(mh, readable, request, options);
      if (purpose && purpose !== "list" && purpose !== "unsubscribe") {
        options = (await requests()).invitationReply(mh, readable, purpose, options);
      }
      return replyTo(mh, readable, options, inclusion);
    });
    attachTo(path);
    rememberOriginals(mh, originals);
    return handOver(mh, path, switches, { originals, relation: "Replied" });
  },
});

import { profileAliasFiles, readAliases } from "../aliases/aliases.ts";
import { currentDraft, draftFile } from "../drafts/draft-location.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { listRecipients, type PostOptions } from "../sending/post/post.ts";
import { withSpool } from "../sending/post/spool.ts";
import { runPostproc, withProfileSwitches } from "../sending/postproc.ts";
import { redistributedMessage, withOriginal } from "../sending/preparation.ts";
import { listFields } from "../sending/whom.ts";
import { parseRequest, selectMessages } from "../store/sequences/selection.ts";
import { defineCommand, type Invocation } from "../switches/command.ts";
import { flag, toggle, versionAndHelp } from "../switches/declare.ts";
import { draftFolderSwitches } from "../switches/draft-folder.ts";
import { borrowed, handedOn, posting, postingSwitches } from "../switches/posting.ts";
import { fail } from "../system/errors.ts";
import { below, exists } from "../system/files.ts";

const nmh = { origin: "nmh" } as const;
const mmh = { origin: "mmh" } as const;
const { server, snoop, sasl, saslmech, port, mts } = postingSwitches;

const check = toggle("ask the transport whether it would take each address", nmh);

const switches = {
  ...posting("alias"),
  check,
  draft: flag("read the file called draft", nmh),
  ...draftFolderSwitches({ minimum: 6 }),
  ...versionAndHelp(),
  ...posting("client"),
  server: { ...server, minimum: 0 },
  snoop: { ...snoop, minimum: 0 },
  sasl: { ...sasl, negationOrigin: "ours" as const },
  saslmech: { ...saslmech, argument: "mechanism" },
  ...posting("user"),
  port: { ...port, argument: "server port name/number" },
  ...posting("tls", "initialtls", "notls"),
  mts: { ...mts, minimum: 0 },
  ...borrowed(posting("certverify", "sendmail")),
  tocc: toggle("list the To and Cc recipients (the default)", mmh),
  dcc: toggle("list the Dcc recipients (the default)", mmh),
  bcc: toggle("list the Bcc recipients (the default)", mmh),
  expand: toggle("expand aliases (the default)", { ...mmh, name: "alias" }),
};

type Call = Invocation<typeof switches>;

export const whom = defineCommand({
  summary: "list the recipients of a message",
  usage: "[switches] [file]",
  switches,
  run(call, mh) {
    const { tocc, dcc, bcc, expand, check } = call.switches;
    const choosesFields = [tocc, dcc, bcc, expand].some((choice) => choice !== undefined);
    const listsFields = choosesFields || sendingHabits(mh.dialect).whomLists === "fields";
    if (check || !listsFields) return listEnvelope(mh, call);
    listByField(mh, call);
    return 0;
  },
});

function listEnvelope(mh: Mh, call: Call): Promise<number> {
  const { switches, given } = call;
  const draft = chooseDraft(mh, call);
  const original = redistributedMessage(mh);

  return withSpool(mh, async (spool) => {
    const path = original ? withOriginal(mh, spool, below(mh.cwd, draft), original) : draft;
    if (mh.profile.get("postproc")) {
      const passed = withProfileSwitches(mh, handedOn(given, { ...postingSwitches, check }));
      return runPostproc(mh, ["-whom", ...passed, ...(original ? ["-dist"] : []), path]);
    }
    const alias = [...(switches.alias ?? []), ...profileAliasFiles(mh)];
    const options: PostOptions = { ...switches, alias, dist: original !== undefined };
    await listRecipients(mh, path, options);
    return 0;
  });
}

/** A bare name is in the working directory, or failing that in the mail root. */
function chooseDraft(mh: Mh, { switches, operands, given }: Call): string {
  const [name] = operands;
  // As in nmh, -draft gives way to a file that comes before it.
  const isDraftFirst = given.find(({ name = "draft" }) => name === "draft")?.name !== undefined;
  if (operands.length > (isDraftFirst ? 0 : 1)) fail("only one draft at a time!");
  if (isDraftFirst) return draftFile(mh);
  if (name === undefined) return mh.env.mhdraft || currentDraft(mh, switches);
  const inRoot = draftFile(mh, name);
  return !exists(below(mh.cwd, name)) && exists(inRoot) ? inRoot : name;
}

function listByField(mh: Mh, { switches, operands }: Call): void {
  const { tocc = true, dcc = true, bcc = true, expand = true, alias = [] } = switches;
  if (operands.length === 0) fail(`usage: ${mh.name} [switches] file ...`);
  const kinds = [tocc && ["To", "Cc"], dcc && ["Dcc"], bcc && ["Bcc"]].filter(
    (kind) => kind !== false,
  );
  if (kinds.length === 0) fail("use at least one of: -tocc -dcc -bcc");
  const aliasFiles = expand ? [...alias, ...profileAliasFiles(mh)] : [];
  const aliases = readAliases(mh, aliasFiles, { site: expand });
  const paths = operands.flatMap((word) => pathsOf(mh, word));
  listFields(mh, paths, kinds, aliases);
}

/** A word with a slash is a file, and any other names messages of the current folder. */
function pathsOf(mh: Mh, word: string): string[] {
  if (word.includes("/")) return [word];
  const { folder, messages } = selectMessages(mh, parseRequest(mh, [word], { fallback: "cur" }));
  return Array.from(messages, (number) => folder.pathOf(number));
}

import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { listRecipients, postDraft, showPosting } from "../sending/post/post.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, type Switch, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { posting, postingSwitches } from "../switches/posting.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";

const nmh = { origin: "nmh" } as const;
const hidden = { ...nmh, hidden: true };
const { snoop, user, port, authservice } = postingSwitches;

/** nmh fetches OAuth tokens itself. Here the credentials command does. */
function oauth(argument: string): Switch<never> {
  return {
    ...value(argument, "refused: the credentials command supplies tokens", nmh),
    read: ({ spelling }) => fail(`${spelling} is not supported: use "credentials: command:..."`),
  };
}

export const post = defineCommand({
  summary: "deliver a message",
  usage: "[switches] file",
  switches: {
    ...posting(
      "alias",
      "filter",
      "nofilter",
      "format",
      "mime",
      "msgid",
      "verbose",
      "watch",
      "width",
    ),
    ...versionAndHelp(),
    ...posting("dashstuffing", "debug", "client", "server", "sasl", "saslmech"),
    snoop: { ...snoop, hidden: true },
    user: { ...user, argument: "" },
    port: { ...port, argument: "server submission port name/number" },
    ...posting("tls", "initialtls", "notls", "certverify", "sendmail", "mts"),
    credentials: value("legacy|file:filename", "where to find the password", nmh),
    ...posting("messageid"),
    authservice: { ...authservice, argument: "auth-service-name" },
    oauthcredfile: oauth("credential-file"),
    oauthclientid: oauth("client-id"),
    oauthclientsecret: oauth("client-secret"),
    oauthauthendpoint: oauth("authentication-endpoint"),
    oauthredirect: oauth("redirect-uri"),
    oauthtokenendpoint: oauth("token-endpoint"),
    oauthscope: oauth("scope"),
    dist: flag("go by the Resent- fields", { hidden: true, minimum: 4 }),
    whom: flag("list the recipients, and send nothing", { ...hidden, minimum: 4 }),
    check: toggle("with -whom, ask the transport about each", { ...hidden, minimum: 5 }),
    library: value("directory", "where folders, aliases and filters are", {
      ...hidden,
      minimum: 7,
    }),
    fileproc: value("program", "file Fcc copies with this program", { ...hidden, minimum: 4 }),
    mhlproc: value("program", "apply -filter with this program", { ...hidden, minimum: 3 }),
  },
  async run({ switches, operands }, invoked) {
    if (operands.length > 1) fail("only one message at a time!");
    const file = operands[0] ?? fail(`usage: ${invoked.name} [switches] file`);
    const mh = inLibrary(invoked, switches.library);
    if (switches.whom) await listRecipients(mh, file, switches);
    else if (switches.debug) showPosting(mh, file, switches);
    else return postDraft(mh, file, switches);
    return 0;
  },
});

export const spost = defineCommand({
  ...post,
  summary: "deliver a message through sendmail",
  substitute(dialect, args) {
    const { spostMts } = sendingHabits(dialect);
    if (spostMts === undefined) return undefined;
    return { command: post, name: "post", args: ["-mts", spostMts, ...args] };
  },
});

function inLibrary(mh: Mh, library: string | undefined): Mh {
  const root = below(mh.cwd, library ?? mh.root);
  return root === mh.root ? mh : { ...mh, root, directory: root };
}

import { hasAccounts } from "../account/account.ts";
import type { Entry } from "../profile/entries.ts";
import { sendingHabits } from "../profile/habits/sending.ts";
import type { Mh } from "../profile/mh.ts";
import { Profile } from "../profile/profile.ts";
import { listRecipients, postDraft, showPosting } from "../sending/post/post.ts";
import { defineCommand } from "../switches/command.ts";
import { flag, type Switch, toggle, value, versionAndHelp } from "../switches/declare.ts";
import { posting, postingSwitches } from "../switches/posting.ts";
import { fail } from "../system/errors.ts";
import { below } from "../system/files.ts";

const nmh = { origin: "nmh" } as const;
const hidden = { ...nmh, hidden: true };
const { snoop, user, port, authservice } = postingSwitches;

/** nmh's send passes the profile's OAuth entries on, because its post reads no profile. */
function oauth(argument: string, name: string): Switch<Entry[], "oauth"> {
  return {
    ...value(argument, `in place of the profile's oauth-SERVICE-${name}`, nmh),
    into: "oauth",
    read: ({ argument: value = "" }, earlier = []) => [{ name, value }, ...earlier],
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
    oauthcredfile: oauth("credential-file", "credential-file"),
    oauthclientid: oauth("client-id", "client_id"),
    oauthclientsecret: oauth("client-secret", "client_secret"),
    oauthauthendpoint: oauth("authentication-endpoint", "auth_endpoint"),
    oauthredirect: oauth("redirect-uri", "redirect_uri"),
    oauthtokenendpoint: oauth("token-endpoint", "token_endpoint"),
    oauthscope: oauth("scope", "scope"),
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
    const mh = withOAuth(
      inLibrary(invoked, switches.library),
      switches.authservice,
      switches.oauth,
    );
    const accounts = hasAccounts(mh) ? await import("../sending/post/account.ts") : undefined;
    const options = { ...switches, ...accounts?.withAccount(mh, file, switches) };
    if (switches.whom) await listRecipients(mh, file, options);
    else if (switches.debug) showPosting(mh, file, options);
    else return postDraft(mh, file, options);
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

function withOAuth(mh: Mh, service: string | undefined, settings: Entry[] | undefined): Mh {
  if (!settings) return mh;
  const prefix = `oauth-${service ?? fail("the -oauth switches need -authservice")}-`;
  const entries = settings.map(({ name, value }) => ({ name: prefix + name, value }));
  const profile = new Profile(mh.profile.path, [...entries, ...mh.profile.entries], mh.dialect);
  return { ...mh, profile };
}

/** The switches of `post`, most of which `send`, `whom` and `mhmail` take and hand on to it. */
import type { Given } from "./command.ts";
import { flag, list, sets, type Switch, type Switches, toggle, value } from "./declare.ts";
import { authserviceSwitch, saslSwitches, tlsSwitches } from "./security.ts";

const nmh = { origin: "nmh" } as const;
const hidden = { ...nmh, hidden: true };

/** Any word will do here: it is for `post` to refuse it, whichever command hands it on. */
const width: Switch<number> = {
  ...value("columns", "fold address fields at this width", nmh),
  read: ({ argument = "" }) => parseInt(argument, 10) || 0,
};

export const postingSwitches = {
  alias: list("aliasfile", "read aliases from this file too", nmh),
  filter: value("filterfile", "format the copy for Bcc recipients with this mhl filter", nmh),
  nofilter: sets("filter", "", "enclose that copy as it is", nmh),
  format: toggle("write addresses in their standard form (the default)", nmh),
  mime: toggle("enclose the copy for Bcc recipients as a MIME digest", nmh),
  msgid: toggle("add a Message-ID", nmh),
  verbose: toggle("report each step"),
  watch: toggle("have sendmail deliver at once, and report on it", nmh),
  width,
  dashstuffing: toggle("escape lines that start with a dash in the copy for Bcc", {
    ...hidden,
    minimum: 4,
  }),
  debug: flag("print the message and its recipients, and send nothing", { ...hidden, minimum: 5 }),
  client: value("host", "our name in the SMTP greeting", { ...hidden, minimum: 6 }),
  server: value("host", "the SMTP server", { ...nmh, minimum: 6 }),
  snoop: flag("show the conversation with the server", { ...nmh, minimum: 5 }),
  ...saslSwitches,
  ...authserviceSwitch,
  user: value("username", "the name to log in as", nmh),
  port: value("server-port-name/number", "the server's port", { ...nmh, minimum: 4 }),
  ...tlsSwitches,
  sendmail: value("program", "the sendmail program", nmh),
  mts: value("smtp|sendmail/smtp|sendmail/pipe", "the transport", { ...nmh, minimum: 2 }),
  messageid: value(
    "localname|random",
    "what follows the @ of a Message-ID; or domain, for that of From",
    {
      ...nmh,
      minimum: 2,
    },
  ),
};

type PostingSwitches = typeof postingSwitches;

/** Some of the switches, in the order in which a command lists them. */
export function posting<Key extends keyof PostingSwitches>(
  ...keys: Key[]
): Pick<PostingSwitches, Key> {
  return Object.fromEntries(keys.map((key) => [key, postingSwitches[key]])) as Pick<
    PostingSwitches,
    Key
  >;
}

/** Those of the given switches that are among `switches`, as arguments for another command. */
export function handedOn(given: readonly Given[], switches: Switches): string[] {
  const isAmong = (name: string): boolean =>
    Object.hasOwn(switches, name) || Object.hasOwn(switches, name.replace(/^no/, ""));
  return given.flatMap(({ name, value }) => {
    if (name === undefined || !isAmong(name)) return [];
    return value === undefined ? [`-${name}`] : [`-${name}`, value];
  });
}

/** The same switches for a command whose own list lacks them, so that they are matched last. */
export function borrowed<S extends Switches>(switches: S): S {
  const entries = Object.entries(switches).map(([key, one]) => [key, { ...one, origin: "ours" }]);
  return Object.fromEntries(entries) as S;
}

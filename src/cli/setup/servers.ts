/** The URLs of a new account's servers: as given, as found, or as the user answers. */
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { discover } from "./discovery.ts";
import type { SetupOptions } from "./options.ts";
import type { Servers } from "./providers.ts";
import type { Questions } from "./questions.ts";

type Protocol = keyof Servers;

/** The ports on which a server that is named without a scheme starts in clear. */
const STARTTLS_PORTS = /:(25|143|587)$/;

export async function chooseServers(
  mh: Mh,
  options: SetupOptions,
  questions: Questions,
): Promise<Record<Protocol, URL>> {
  const isGiven = options.imap !== undefined || options.smtp !== undefined;
  const known = isGiven ? options : await findServers(mh, options, questions);
  const asksUser = options.user === undefined && !isGiven && known.imap === undefined;
  const [imap, smtp] = (["imap", "smtp"] as const).map((protocol) => {
    const question = `${protocol.toUpperCase()} server (HOST[:PORT], or a URL)`;
    return serverUrl(protocol, known[protocol] ?? questions.required(question, protocol), options);
  }) as [URL, URL];

  const named =
    options.user ?? (asksUser ? questions.optional("User", options.address) : undefined);
  const usual = imap.username || smtp.username || encodeURIComponent(named ?? options.address);
  for (const url of [imap, smtp]) {
    const overrides = options.user !== undefined && !(isGiven && url.username);
    url.username = overrides ? encodeURIComponent(options.user ?? "") : url.username || usual;
  }
  return { imap, smtp };
}

async function findServers(mh: Mh, options: SetupOptions, questions: Questions): Promise<Servers> {
  const { address, autoconfig, dns, yes } = options;
  mh.stdout.line(`Looking for the servers of ${address}...`);
  mh.stdout.flush();
  const places = { dns, autoconfig: autoconfig === undefined ? undefined : [autoconfig] };
  const found = await discover(mh, address, places);
  if (!found) {
    mh.stdout.line("None was found.");
    return {};
  }
  mh.stdout.line(
    `Found ${found.source}: ${[found.imap, found.smtp].filter(Boolean).join(" and ")}`,
  );
  // RFC 6186, section 6.
  if (found.isDoubtful && !questions.areAsked && !yes) {
    fail("those servers are outside the address's domain; give --yes to trust them");
  }
  return questions.agrees("Use them?") ? found : {};
}

function serverUrl(protocol: Protocol, text: string, { notls }: SetupOptions): URL {
  const scheme = notls || STARTTLS_PORTS.test(text) ? protocol : `${protocol}s`;
  const whole = text.includes("://") ? text : `${scheme}://${text}`;
  const url = URL.canParse(whole) ? new URL(whole) : undefined;
  // The text is not repeated, since it may hold a password.
  if (!url?.hostname || url.password || url.protocol.replace(/s?:$/, "") !== protocol) {
    fail(`the ${protocol.toUpperCase()} server must be ${protocol}[s]://[USER@]HOST[:PORT]`);
  }
  return url;
}

/** Finding the servers of an address. */
import type { Resolver } from "node:dns/promises";
import { domainToASCII } from "node:url";
import { isSafe } from "../../account/http.ts";
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { library } from "../../system/libraries.ts";
import { AUTOCONFIG_PLACES, fetchAutoconfig, parseAutoconfig } from "./autoconfig.ts";
import { providerOfDomain, providerOfExchanger, type Servers } from "./providers.ts";

export interface Discovery extends Servers {
  /** Such as `by autoconfig`. */
  source: string;
  /** Whether plain DNS, which can be forged, is all that ties the servers to the domain. */
  isDoubtful?: boolean;
}

interface Places {
  /** URLs with `%d` for the domain. */
  autoconfig?: readonly string[];
  dns?: string;
}

export async function discover(
  mh: Mh,
  address: string,
  { autoconfig = AUTOCONFIG_PLACES, dns }: Places,
): Promise<Discovery | undefined> {
  const domain = domainToASCII(address.slice(address.lastIndexOf("@") + 1));
  const known = providerOfDomain(domain);
  if (known) return { ...known, source: "in the table of providers" };

  const resolver = createResolver(dns);
  const urls = autoconfig.map((place) => place.replaceAll("%d", domain));
  const bad = urls.find((url) => !URL.canParse(url) || !isSafe(new URL(url)));
  if (bad !== undefined) fail(`${bad} is not an https URL`);
  for (const url of urls) {
    const xml = await fetchAutoconfig(mh, new URL(url)).catch(() => "");
    const servers = parseAutoconfig(xml, address);
    if (servers.imap) return { ...servers, source: "by autoconfig" };
  }
  return (await byServiceRecords(resolver, domain)) ?? byExchanger(resolver, domain);
}

function createResolver(server: string | undefined): Resolver {
  const resolver = new (library.dns().promises.Resolver)({ timeout: 2000, tries: 2 });
  try {
    if (server !== undefined) resolver.setServers([server]);
  } catch {
    fail(`--dns takes an IP address, perhaps with a port, not "${server ?? ""}"`);
  }
  return resolver;
}

/** RFC 6186, with TLS from the start preferred, as RFC 8314 has it. */
async function byServiceRecords(dns: Resolver, domain: string): Promise<Discovery | undefined> {
  const lookUp = async (service: string, scheme: string): Promise<string | undefined> => {
    const records = await dns.resolveSrv(`_${service}._tcp.${domain}`).catch(() => []);
    const [best] = records
      .filter(({ name, port }) => /^\w[\w.-]*$/.test(name) && port > 0)
      .sort((a, b) => a.priority - b.priority || b.weight - a.weight);
    return best && `${scheme}://${best.name.toLowerCase()}:${best.port}`;
  };
  const [imaps, plainImap, smtps, plainSmtp] = await Promise.all([
    lookUp("imaps", "imaps"),
    lookUp("imap", "imap"),
    lookUp("submissions", "smtps"),
    lookUp("submission", "smtp"),
  ]);
  const [imap, smtp] = [imaps ?? plainImap, smtps ?? plainSmtp];
  const isDoubtful = [imap, smtp].some(
    (url) => url !== undefined && !`.${new URL(url).hostname}`.endsWith(`.${domain}`),
  );
  return imap === undefined ? undefined : { imap, smtp, source: "by SRV records", isDoubtful };
}

/** A firm's own domain is often kept by one of the large providers. */
async function byExchanger(dns: Resolver, domain: string): Promise<Discovery | undefined> {
  const records = await dns.resolveMx(domain).catch(() => []);
  const [first] = records.sort((a, b) => a.priority - b.priority);
  const provider = first && providerOfExchanger(first.exchange);
  return provider && { ...provider, source: "by the MX record" };
}

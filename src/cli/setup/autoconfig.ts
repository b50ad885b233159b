/** Thunderbird's autoconfig files, in which a domain describes its servers. */
import { requestPage } from "../../account/http.ts";
import type { Mh } from "../../profile/mh.ts";
import type { Servers } from "./providers.ts";

/** In order of trust. The last is Thunderbird's own list, which is told the domain alone. */
export const AUTOCONFIG_PLACES = [
  "https://autoconfig.%d/mail/config-v1.1.xml",
  "https://%d/.well-known/autoconfig/mail/config-v1.1.xml",
  "https://autoconfig.thunderbird.net/v1.1/%d",
];

const MOST_REDIRECTS = 3;
const PATIENCE_SECONDS = 8;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

export async function fetchAutoconfig(mh: Mh, url: URL, hops = MOST_REDIRECTS): Promise<string> {
  const { status, body, location } = await requestPage(mh, url, { seconds: PATIENCE_SECONDS });
  if (status === 200) return body;
  return location && hops > 0 ? fetchAutoconfig(mh, new URL(location, url), hops - 1) : "";
}

/** The first server of each kind that has TLS. */
export function parseAutoconfig(xml: string, address: string): Servers {
  const at = address.lastIndexOf("@");
  const text = xml.replace(/<!--.*?(-->|$)/gs, "");
  const field = (server: string, name: string): string =>
    (new RegExp(`<${name}>([^<]*)<`).exec(server)?.[1] ?? "")
      .trim()
      .replace(/&(\w+);/g, (entity, name: string) => ENTITIES[name] ?? entity)
      .replaceAll("%EMAILADDRESS%", () => address)
      .replaceAll("%EMAILLOCALPART%", () => address.slice(0, at))
      .replaceAll("%EMAILDOMAIN%", () => address.slice(at + 1));

  const servers = text.split(/<(?=(?:incoming|outgoing)Server\s)/);
  const find = (protocol: string): string | undefined =>
    servers.flatMap((server) => {
      const type = /^\w+\s+type\s*=\s*["'](\w+)/.exec(server)?.[1];
      const security = ["STARTTLS", "SSL"].indexOf(field(server, "socketType").toUpperCase());
      const place = `${field(server, "hostname")}:${field(server, "port")}`;
      if (type !== protocol || security < 0 || !/^[\w.-]+:\d+$/.test(place)) return [];
      const user = encodeURIComponent(field(server, "username"));
      return `${protocol}${security > 0 ? "s" : ""}://${user && `${user}@`}${place}`;
    })[0];
  return { imap: find("imap"), smtp: find("smtp") };
}

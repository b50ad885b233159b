/** Requests to an OAuth service (RFC 6749). */
import type { Mh } from "../../profile/mh.ts";
import { fail, MhError } from "../../system/errors.ts";
import { requestPage } from "../http.ts";
import type { Service } from "./service.ts";

export type Fields = Record<string, string | undefined>;

/** The only fields that are ever shown. */
const PUBLIC = /^(grant_type|client_id|scope|redirect_uri|token_type|expires_in|interval|error.*)$/;
const HIDDEN = "[hidden]";

/** The service understood, and said no. */
export class Refusal extends MhError {
  constructor(
    message: string,
    /** Such as `invalid_grant`. */
    readonly reason: string,
  ) {
    super(message);
  }
}

export interface Client {
  mh: Mh;
  service: Service;
  snoop?: boolean;
}

/** Posts a form in the name of the user's client, and gives the fields of the answer. */
export async function post(client: Client, to: "token" | "device", form: Fields): Promise<Fields> {
  const { mh, service } = client;
  const identity = {
    client_id: service.need("client_id"),
    client_secret: service.get("client_secret"),
  };
  const sent = definedEntries({ ...identity, ...form });
  const url = service.endpoint(to);
  // A service may quote the request in its complaint.
  const secrets = sent.flatMap(([name, value]) => (PUBLIC.test(name) ? [] : value));
  const shown = (text: string): string =>
    secrets
      .reduce((rest, secret) => rest.replaceAll(secret, HIDDEN), text)
      .replace(/\p{Cc}.*/su, "");
  const snoop = (direction: string, title: string, fields: [string, string][]): void => {
    if (!client.snoop) return;
    const lines = fields.map(([name, value]) => `${name}: ${PUBLIC.test(name) ? value : HIDDEN}`);
    for (const line of [title, ...lines]) mh.stderr.line(`${direction} ${shown(line)}`);
    mh.stderr.flush();
  };

  snoop("=>", `POST ${url.href}`, sent);
  const { status, body } = await requestPage(mh, url, { form: new URLSearchParams(sent) });
  const answer = parseFields(body);
  snoop("<=", `HTTP ${status}`, definedEntries(answer ?? {}));
  if (answer?.error) {
    const cause = answer.error + (answer.error_description ? `: ${answer.error_description}` : "");
    throw new Refusal(`${url.host} refused: ${shown(cause)}`, answer.error);
  }
  return answer && status === 200
    ? answer
    : fail(`${url.host} gave no OAuth answer (HTTP ${status})`);
}

export function definedEntries(fields: Fields): [string, string][] {
  return Object.entries(fields).flatMap(([name, value]) => (value ? [[name, value]] : []));
}

function parseFields(body: string): Fields | undefined {
  try {
    const entries = Object.entries(JSON.parse(body) as object);
    const plain = entries.filter(([, value]) => ["string", "number"].includes(typeof value));
    return Object.fromEntries(plain.map(([name, value]) => [name, String(value)]));
  } catch {
    return undefined;
  }
}

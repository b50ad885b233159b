/** An OAuth service: what is built in, overridden by nmh's `oauth-SERVICE-*` profile entries. */
import type { Mh } from "../../profile/mh.ts";
import { fail } from "../../system/errors.ts";
import { below } from "../../system/files.ts";
import { isSafe } from "../http.ts";

type Setting =
  | "client_id"
  | "client_secret"
  | "auth_endpoint"
  | "token_endpoint"
  | "device_endpoint"
  | "redirect_uri"
  | "scope"
  | "credential-file";

type Settings = Partial<Record<Setting, string>>;

const GMAIL: Settings = {
  auth_endpoint: "https://accounts.google.com/o/oauth2/v2/auth?access_type=offline&prompt=consent",
  token_endpoint: "https://oauth2.googleapis.com/token",
  scope: "https://mail.google.com/",
};

const MICROSOFT: Settings = {
  auth_endpoint: "https://login.microsoftonline.com/common/oauth2/v2.0/authorize",
  token_endpoint: "https://login.microsoftonline.com/common/oauth2/v2.0/token",
  // Relative, so that it follows a token_endpoint that names a tenant.
  device_endpoint: "devicecode",
  redirect_uri: "http://localhost",
  scope: ["IMAP.AccessAsUser.All", "POP.AccessAsUser.All", "SMTP.Send"]
    .map((permission) => `https://outlook.office.com/${permission}`)
    .concat("offline_access")
    .join(" "),
};

const BUILT_IN = new Map([
  ["gmail", GMAIL],
  ["microsoft", MICROSOFT],
  ["outlook", MICROSOFT],
]);

export class Service {
  constructor(
    private readonly mh: Mh,
    readonly name: string,
  ) {}

  get(setting: Setting): string | undefined {
    const own = this.mh.profile.get(this.entryFor(setting));
    return (own ?? BUILT_IN.get(this.name.toLowerCase())?.[setting]) || undefined;
  }

  need(setting: Setting): string {
    const advice = `the profile has no ${this.entryFor(setting)} entry; see "mmh help accounts"`;
    return this.get(setting) ?? fail(advice);
  }

  endpoint(kind: "auth" | "token" | "device"): URL {
    const setting = `${kind}_endpoint` as const;
    const text = this.need(setting);
    const base = kind === "device" ? this.endpoint("token").href : undefined;
    const url = URL.canParse(text, base) ? new URL(text, base) : undefined;
    if (url && isSafe(url)) return url;
    return fail(`${this.entryFor(setting)} must be an https URL, not "${text}"`);
  }

  get tokenFile(): string {
    const name = this.get("credential-file") ?? `oauth-${this.name}`;
    return below(this.mh.directory, name.replace(/^~\//, `${this.mh.home}/`));
  }

  entryFor(setting: Setting): string {
    return `oauth-${this.name}-${setting}`;
  }
}

import { fail } from "../../system/errors.ts";
import { grantByBrowser } from "./browser.ts";
import { grantByDevice } from "./device.ts";
import { type Grant, readTokens, saveTokens } from "./tokens.ts";

interface LoginOptions {
  browser?: string;
  device?: boolean;
}

/** Has the user allow access at the service, and keeps the tokens. */
export async function logIn(grant: Grant, { browser, device }: LoginOptions): Promise<void> {
  const { service, user } = grant;
  if (!/^[^\s:]+$/.test(user))
    fail(`a user name for OAuth cannot hold a space or a colon: ${user}`);
  // What is wrong on our side is said before the user goes to any trouble.
  service.need("client_id");
  service.endpoint("token");
  readTokens(grant);
  if (device && browser) fail("-device and -browser cannot be used together");

  const usesDevice = device ?? (!browser && service.get("device_endpoint") !== undefined);
  await saveTokens(
    grant,
    await (usesDevice ? grantByDevice(grant) : grantByBrowser(grant, browser)),
  );
}

import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";

export const CLIENT_SECRET = "SECRET-client";

/**
 * An OAuth service on loopback, called `test` by `entries`. It checks PKCE, and each refresh token
 * is good once. Its Nth access token is `SECRET-access-N`.
 */
export async function startOAuthServer() {
  let authorization: URLSearchParams;
  const state = { issued: 0, refresh: "SECRET-refresh-0", pendingPolls: 2, rotates: true };
  const requests: Record<string, string>[] = [];

  function grant(form: Record<string, string>) {
    const challenge = createHash("sha256")
      .update(form.code_verifier ?? "")
      .digest("base64url");
    if (form.client_secret !== CLIENT_SECRET) {
      return { error: "invalid_client", error_description: `not ${form.client_secret}\r\nTrace` };
    }
    if (form.device_code && state.pendingPolls-- > 0) return { error: "authorization_pending" };
    const isGood =
      form.device_code === "SECRET-device" ||
      form.refresh_token === state.refresh ||
      (form.code === "SECRET/code" &&
        challenge === authorization.get("code_challenge") &&
        form.redirect_uri === authorization.get("redirect_uri"));
    if (!isGood) return { error: "invalid_grant" };
    const access = { access_token: `SECRET-access-${++state.issued}`, expires_in: 3600 };
    if (!state.rotates) return access;
    return { ...access, refresh_token: (state.refresh = `SECRET-refresh-${state.issued}`) };
  }

  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, base);
    if (pathname === "/auth") {
      authorization = searchParams;
      const query = new URLSearchParams({ code: "SECRET/code", state: searchParams.get("state") });
      return response
        .writeHead(302, { Location: `${searchParams.get("redirect_uri")}?${query}` })
        .end();
    }
    const form = Object.fromEntries(new URLSearchParams(await text(request)));
    requests.push(form);
    const device = { device_code: "SECRET-device", user_code: "AB-12", interval: 0 };
    const answer =
      pathname === "/devicecode" ? { ...device, verification_uri: `${base}/device` } : grant(form);
    // Long enough for two commands to want a refresh at once.
    if (form.refresh_token) await setTimeout(200);
    response.writeHead("error" in answer ? 400 : 200).end(JSON.stringify(answer));
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  const base = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    base,
    state,
    requests,
    entries: (service = "test") =>
      Object.entries({
        client_id: "client",
        client_secret: CLIENT_SECRET,
        auth_endpoint: `${base}/auth`,
        token_endpoint: `${base}/token`,
      })
        .map(([name, value]) => `oauth-${service}-${name}: ${value}\n`)
        .join(""),
    stop: () => server.close().closeAllConnections(),
  };
}

/** Logging in by a browser that is sent back to us (RFC 8252), with PKCE (RFC 7636). */
import { once } from "node:events";
import type { Server } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout } from "node:timers/promises";
import type { Mh } from "../../profile/mh.ts";
import { explained, fail } from "../../system/errors.ts";
import { library } from "../../system/libraries.ts";
import { commandLine } from "../../system/programs.ts";
import { isLoopback } from "../http.ts";
import { definedEntries, type Fields, post } from "./endpoint.ts";
import type { Grant } from "./tokens.ts";

const PATIENCE_MINUTES = 10;

export async function grantByBrowser(grant: Grant, browser?: string): Promise<Fields> {
  const { mh, service, user } = grant;
  const { randomBytes, createHash } = library.crypto();
  const state = randomBytes(16).toString("base64url");
  const verifier = randomBytes(32).toString("base64url");
  const page = service.endpoint("auth");
  const { server, redirect } = await listen(service.get("redirect_uri") ?? "http://127.0.0.1");
  const finished = new AbortController();
  const { signal } = finished;
  try {
    const query = definedEntries({
      response_type: "code",
      client_id: service.need("client_id"),
      redirect_uri: redirect,
      scope: service.get("scope"),
      login_hint: user,
      state,
      code_challenge: createHash("sha256").update(verifier).digest("base64url"),
      code_challenge_method: "S256",
    });
    for (const [name, value] of query) page.searchParams.set(name, value);
    mh.stdout.line(`Load this URL in your browser, and allow access to ${user}:\n\n${page.href}\n`);
    mh.stdout.flush();

    const pasted = async (): Promise<URLSearchParams> => {
      if (browser) await runBrowser(mh, browser, page, signal);
      const answer = await askForRedirect(mh, state, signal);
      if (answer) return answer;
      if (!server) fail("no authorization code was given");
      await setTimeout(PATIENCE_MINUTES * 60_000, undefined, { signal });
      return fail(`the browser did not come back in ${PATIENCE_MINUTES} minutes`);
    };
    const answer = await Promise.race([pasted(), ...(server ? [visit(server, state)] : [])]);
    const code = answer.get("code") ?? fail(`access was not given: ${reasonIn(answer)}`);
    const form = { code, redirect_uri: redirect, code_verifier: verifier };
    return await post(grant, "token", { grant_type: "authorization_code", ...form });
  } finally {
    finished.abort();
    server?.close().closeAllConnections();
  }
}

/** Listens where a loopback redirect leads, on a free port unless it names one. */
async function listen(redirect: string): Promise<{ server?: Server; redirect: string }> {
  const url = URL.canParse(redirect) ? new URL(redirect) : undefined;
  if (!url || !isLoopback(url)) return { redirect };
  const server = library.http().createServer();
  server.listen(Number(url.port), url.hostname === "[::1]" ? "::1" : "127.0.0.1");
  await once(server, "listening").catch((error: unknown) => {
    throw explained(`unable to listen on ${url.host}`, error);
  });
  if (Number(url.port) > 0) return { server, redirect };
  url.port = String((server.address() as AddressInfo).port);
  return { server, redirect: url.href };
}

/** Any program on this machine can call, so only the visit that knows `state` counts. */
function visit(server: Server, state: string): Promise<URLSearchParams> {
  return new Promise((resolve) => {
    server.on("request", ({ url = "" }, response) => {
      const answer = queryOf(url);
      const isOurs = answer.get("state") === state;
      response.writeHead(isOurs ? 200 : 400, { "Content-Type": "text/plain", Connection: "close" });
      response.end(isOurs ? "You can go back to the terminal.\n" : "This is not the login.\n");
      if (isOurs) response.on("close", () => resolve(answer));
    });
  });
}

/** The server must answer meanwhile. A browser for the terminal has that to itself until it ends. */
async function runBrowser(mh: Mh, browser: string, page: URL, signal: AbortSignal): Promise<void> {
  const [program = "", ...args] = commandLine(browser, [page.href]);
  const stdio = [mh.stdin.fd, mh.stdout.fd, mh.stderr.fd];
  const child = library.childProcess().spawn(program, args, { cwd: mh.cwd, env: mh.env, stdio });
  signal.addEventListener("abort", () => child.unref());
  const [status] = (await once(child, "exit").catch(() => [])) as unknown[];
  if (status !== 0) mh.warn(`unable to run ${browser}, continuing...`);
}

/** A shell reads the line, because our own reading could not be called off. */
async function askForRedirect(
  mh: Mh,
  state: string,
  signal: AbortSignal,
): Promise<URLSearchParams | undefined> {
  signal.throwIfAborted();
  mh.stdout.line("If the browser is on another machine, paste the address that it ends up at.");
  mh.stdout.flush();
  const script = 'while read -r line && [ -z "$line" ]; do :; done; printf %s "$line"';
  const reader = library
    .childProcess()
    .spawn("/bin/sh", ["-c", script], { stdio: [mh.stdin.fd, "pipe", "ignore"], signal });
  let line = "";
  reader.stdout?.on("data", (chunk: Buffer) => (line += chunk.toString()));
  await once(reader, "close");

  line = line.trim();
  if (line === "") return undefined;
  if (!/[?&](code|error|state)=/.test(line)) return new URLSearchParams({ code: line });
  const answer = queryOf(line);
  return answer.get("state") === state ? answer : fail("that address is from another login");
}

function queryOf(address: string): URLSearchParams {
  return new URLSearchParams(/\?([^#]*)/.exec(address)?.[1]);
}

function reasonIn(answer: URLSearchParams): string {
  const reason =
    answer.get("error_description") ?? answer.get("error") ?? "the address has no code";
  return reason.replace(/[\r\n].*/s, "");
}

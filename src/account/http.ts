/** The little HTTP that OAuth and set-up need, trusting the same certificates as mail does. */
import { once } from "node:events";
import type { IncomingMessage } from "node:http";
import type { Mh } from "../profile/mh.ts";
import { describeError, fail } from "../system/errors.ts";
import { library } from "../system/libraries.ts";
import { patienceSeconds } from "./security.ts";
import { tlsOptions } from "./tls.ts";

const LARGEST_PAGE = 1024 * 1024;

interface Page {
  status: number;
  body: string;
  /** Where a redirect leads. It is not followed. */
  location?: string;
}

export function isLoopback({ protocol, hostname }: URL): boolean {
  return protocol === "http:" && ["localhost", "127.0.0.1", "[::1]"].includes(hostname);
}

/** Plain HTTP is safe only where it does not leave this machine. */
export function isSafe(url: URL): boolean {
  return url.protocol === "https:" || isLoopback(url);
}

/** Gets a page, or with `form`, posts to it. */
export async function requestPage(
  mh: Mh,
  url: URL,
  { form, seconds = patienceSeconds(mh.env) }: { form?: URLSearchParams; seconds?: number } = {},
): Promise<Page> {
  if (!isSafe(url)) fail(`${url.href} is not an https URL`);
  const signal = AbortSignal.timeout(Math.ceil(seconds * 1000));
  const options = {
    signal,
    agent: false,
    method: form ? "POST" : "GET",
    headers: form && { "Content-Type": "application/x-www-form-urlencoded" },
  };
  const request = isLoopback(url)
    ? library.http().request(url, options)
    : library.https().request(url, { ...options, ...tlsOptions(mh, url.hostname) });
  try {
    request.on("error", () => undefined).end(form?.toString());
    const [response] = (await once(request, "response")) as [IncomingMessage];
    let body = "";
    for await (const text of response.setEncoding("utf8")) {
      body += text as string;
      if (body.length > LARGEST_PAGE) fail("its answer has no end");
    }
    return { status: response.statusCode ?? 0, body, location: response.headers.location };
  } catch (error) {
    const reason = signal.aborted ? `no answer in ${seconds} s` : describeError(error);
    return fail(`unable to ask ${url.host}: ${reason}`);
  } finally {
    request.destroy();
  }
}

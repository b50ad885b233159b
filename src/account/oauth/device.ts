/** Logging in by a code that the user types on any other device (RFC 8628). */
import { setTimeout } from "node:timers/promises";
import { fail } from "../../system/errors.ts";
import { type Client, type Fields, post, Refusal } from "./endpoint.ts";

const USUAL_SECONDS = { interval: 5, life: 900 };
const SLOWING_SECONDS = 5;

export async function grantByDevice(client: Client): Promise<Fields> {
  const { mh, service } = client;
  const offer = await post(client, "device", { scope: service.get("scope") });
  const { device_code, user_code: code, verification_uri: page = offer.verification_url } = offer;
  if (!device_code || !code || !page || /\p{Cc}/u.test(code + page)) {
    fail(`${service.endpoint("device").host} gave no usable device code`);
  }
  mh.stdout.line(`Open ${page} on any device, and enter the code ${code}`);
  mh.stdout.flush();

  const deadline = mh.now().getTime() + 1000 * (Number(offer.expires_in) || USUAL_SECONDS.life);
  const form = { grant_type: "urn:ietf:params:oauth:grant-type:device_code", device_code };
  let interval = Number(offer.interval) >= 0 ? Number(offer.interval) : USUAL_SECONDS.interval;
  while (mh.now().getTime() < deadline) {
    await setTimeout(1000 * interval);
    try {
      return await post(client, "token", form);
    } catch (error) {
      const reason = error instanceof Refusal && error.reason;
      if (reason === "slow_down") interval += SLOWING_SECONDS;
      else if (reason !== "authorization_pending") throw error;
    }
  }
  return fail("the code was not entered in time");
}
